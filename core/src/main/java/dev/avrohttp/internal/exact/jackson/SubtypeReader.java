package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.impl.TypeDeserializerBase;

/** Reads an object whose class its type id decides. It looks ahead for the id, and then reads the object from its start. */
final class SubtypeReader implements ValueReader {

    private static final int MAX_IDS = 256;

    private final BeanReaders beans;
    private final Shape shape;
    private final ReadSite target;
    private final TypeDeserializer types;
    private final boolean visible;
    private final Map<Id, ValueReader> byId = new ConcurrentHashMap<>();

    /** Many ids may stand for the default class. */
    private final Map<ValueDeserializer<?>, Optional<ByNameReader>> byName = new ConcurrentHashMap<>();

    /** In a record the id has one position. In a map only the data shows it. */
    private final int position;

    private record Id(String text, int position) {}

    private SubtypeReader(BeanReaders beans, Shape shape, ReadSite target, TypeDeserializer types, int position) {
        this.beans = beans;
        this.shape = shape;
        this.target = target;
        this.types = types;
        this.position = position;
        this.visible = !JacksonInternals.lacks(types, "_typeIdVisible");
    }

    /** Returns null unless the id is a property, and all before it are read from Jackson's buffer as they are from text. */
    static @Nullable ValueReader of(BeanReaders beans, Shape shape, ReadSite target) {
        TypeDeserializer types = Objects.requireNonNull(target.types());
        if (!hasIdProperty(target)) {
            return null;
        }
        if (!(shape instanceof Shape.Members members)) {
            return shape instanceof Shape.Entries ? new SubtypeReader(beans, shape, target, types, -1) : null;
        }
        for (int i = 0; i < members.all().size(); i++) {
            Shape.Member member = members.all().get(i);
            if (member.name().equals(types.getPropertyName())) {
                return new SubtypeReader(beans, shape, target, types, i);
            }
            if (member.name().equalsIgnoreCase(types.getPropertyName()) || !isSimple(member.shape())) {
                return null;
            }
        }
        return null;
    }

    /** Whether one property of an object, and nothing else, decides its class. */
    static boolean hasIdProperty(ReadSite target) {
        TypeDeserializer types = Objects.requireNonNull(target.types());
        return JacksonInternals.is(types, "AsPropertyTypeDeserializer")
                && JacksonInternals.isPlain(types.getTypeIdResolver())
                && (JacksonInternals.is(target.deserializer(), "AbstractDeserializer")
                        || BeanProperties.isBean(target.deserializer()))
                && JacksonInternals.lacks(target.deserializer(), "_objectIdReader");
    }

    static ValueDeserializer<?> deserializerFor(TypeDeserializer types, String id, DeserializationContext context) {
        return (ValueDeserializer<?>) JacksonInternals.call(
                types,
                TypeDeserializerBase.class,
                "_findDeserializer",
                List.of(DeserializationContext.class, String.class),
                context,
                id);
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
        Id id = shape instanceof Shape.Members members ? idIn(members.all(), in) : idIn((Shape.Entries) shape, in);
        in.rewind(start);
        ValueReader reader = id == null ? null : byId.get(id);
        if (reader == null
                && id != null
                && byId.size() < MAX_IDS
                && ExactSchema.isName(id.text())
                && (types.getDefaultImpl() != null
                        || types.getTypeIdResolver().typeFromId(in.context(), id.text()) != null)) {
            reader = byId.computeIfAbsent(id, key -> subtype(key, in.context()));
        }
        return reader == null ? in.readAsJson(shape, target) : reader.read(in);
    }

    private @Nullable Id idIn(List<Shape.Member> members, ExactInput in) {
        for (int i = 0; i < position; i++) {
            in.scan().value(members.get(i).shape(), in.depth);
        }
        return position > 0 && in.scan().takeSawLeaf()
                ? null
                : id(members.get(position).shape().chosen(in), position, in);
    }

    private @Nullable Id idIn(Shape.Entries entries, ExactInput in) {
        int index = 0;
        for (long count = in.readLong(); count > 0; count = in.readLong()) {
            for (long i = 0; i < count; i++, index++) {
                String name = in.readName();
                Shape value = entries.value().chosen(in);
                if (name.equals(types.getPropertyName())) {
                    return id(value, index, in);
                }
                if (name.equalsIgnoreCase(types.getPropertyName()) || value == Shape.Mark.LEAF || !isSimple(value)) {
                    return null;
                }
                in.scan().value(value, in.depth);
            }
        }
        return null;
    }

    private static @Nullable Id id(Shape value, int at, ExactInput in) {
        if (value instanceof Shape.Symbols symbols) {
            return new Id(symbols.read(in), at);
        }
        return value == Scalar.STRING ? new Id(in.readString(), at) : null;
    }

    private ValueReader subtype(Id id, DeserializationContext context) {
        ValueDeserializer<?> deserializer = deserializerFor(types, id.text(), context);
        int hidden = visible ? -1 : id.position();
        ValueReader reader;
        if (shape instanceof Shape.Entries entries) {
            ByNameReader bean = byName.computeIfAbsent(deserializer, key -> Optional.ofNullable(beans.byName(key)))
                    .orElse(null);
            reader = bean == null ? null : in -> target.result(bean.read(entries, hidden, in), in);
        } else {
            reader = beans.find((Shape.Members) shape, deserializer, hidden, target);
        }
        return reader != null ? reader : in -> in.readAsJson(shape, target);
    }
}
