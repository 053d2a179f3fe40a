package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.impl.TypeDeserializerBase;

/** Reads an object whose class its type id decides. It looks ahead for the id, and then reads the object from its start. */
final class SubtypeReader implements ValueReader {
    private static final int MAX_IDS = 64;

    private final BeanReaders beans;
    private final Shape.Members shape;
    private final ReadSite target;
    private final TypeDeserializer types;
    private final int position;
    private final Map<String, ValueReader> byId = new ConcurrentHashMap<>();

    private SubtypeReader(
            BeanReaders beans, Shape.Members shape, ReadSite target, TypeDeserializer types, int position) {
        this.beans = beans;
        this.shape = shape;
        this.target = target;
        this.types = types;
        this.position = position;
    }

    /** Returns null unless the id is a property, and all before it are read from Jackson's buffer as they are from text. */
    static @Nullable ValueReader of(BeanReaders beans, Shape.Members shape, ReadSite target) {
        TypeDeserializer types = Objects.requireNonNull(target.types());
        if (!JacksonInternals.is(types, "AsPropertyTypeDeserializer")
                || !JacksonInternals.isPlain(types.getTypeIdResolver())
                || !JacksonInternals.is(
                        target.deserializer(), "AbstractDeserializer", "BeanDeserializer", "BuilderBasedDeserializer")
                || !JacksonInternals.lacks(target.deserializer(), "_objectIdReader")) {
            return null;
        }
        for (int i = 0; i < shape.all().size(); i++) {
            Shape.Member member = shape.all().get(i);
            if (member.name().equals(types.getPropertyName())) {
                return new SubtypeReader(beans, shape, target, types, i);
            }
            if (member.name().equalsIgnoreCase(types.getPropertyName()) || !isSimple(member.shape())) {
                return null;
            }
        }
        return null;
    }

    private static boolean isSimple(Shape shape) {
        return shape instanceof Shape.Choice choice
                ? choice.branches().stream().allMatch(SubtypeReader::isSimple)
                : shape instanceof Shape.Mark
                        || shape instanceof Shape.Symbols
                        || (shape instanceof Scalar
                                && shape != Scalar.FLOAT
                                && shape != Scalar.DOUBLE
                                && shape != Scalar.DECIMAL);
    }

    @Override
    public @Nullable Object read(ExactInput in) throws Throwable {
        int start = in.position();
        String id = id(in);
        in.rewind(start);
        ValueReader reader = id == null ? null : byId.get(id);
        if (reader == null
                && id != null
                && byId.size() < MAX_IDS
                && types.getTypeIdResolver().typeFromId(in.context(), id) != null) {
            reader = byId.computeIfAbsent(id, key -> subtype(key, in.context()));
        }
        return reader == null ? in.readAsJson(shape, target) : reader.read(in);
    }

    private @Nullable String id(ExactInput in) throws Throwable {
        for (int i = 0; i < position; i++) {
            in.scan().value(shape.all().get(i).shape(), in.depth);
        }
        if (position > 0 && in.scan().takeSawLeaf()) {
            return null;
        }
        Shape declared = shape.all().get(position).shape();
        ValueReader text = ReadPlan.text(declared instanceof Shape.Choice choice ? choice.read(in) : declared);
        return text == null ? null : (String) text.read(in);
    }

    private ValueReader subtype(String id, DeserializationContext context) {
        Object deserializer = JacksonInternals.call(
                types,
                TypeDeserializerBase.class,
                "_findDeserializer",
                List.of(DeserializationContext.class, String.class),
                context,
                id);
        ValueReader reader = beans.find(
                shape,
                (ValueDeserializer<?>) deserializer,
                JacksonInternals.lacks(types, "_typeIdVisible") ? position : -1,
                target);
        return reader != null ? reader : in -> in.readAsJson(shape, target);
    }
}
