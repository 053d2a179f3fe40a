package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.deser.std.ReferenceTypeDeserializer;

/** The readers for one schema and one Java type. Each part whose result is not sure to be Jackson's is left to Jackson. */
final class ReadPlan {
    /** The memory that the reader of one value takes, with its share of compiled code. */
    static final int READER_FOOTPRINT = 1200;

    final ObjectMapper mapper;
    final SharedReaders shared;
    final BeanReaders beans = new BeanReaders(this);

    private final @Nullable KnownSchema schema;
    private final ScalarReaders scalars;
    private final CollectionReaders containers = new CollectionReaders(this);

    /** The plan of the shared readers has no schema. */
    ReadPlan(ScalarProbes probes, SharedReaders shared, @Nullable KnownSchema schema) {
        this.shared = shared;
        this.mapper = probes.mapper;
        this.schema = schema;
        this.scalars = new ScalarReaders(this, probes);
    }

    /** Counts readers against the caches that hold the schema. */
    void grow(int readers) {
        if (schema != null) {
            schema.grow((long) READER_FOOTPRINT * readers);
        }
    }

    /** Gives a reader that holds others a class of its own, and counts that. */
    ValueReader specialized(ValueReader reader) {
        grow(1);
        return Specializer.reader(reader);
    }

    ValueReader reader(Shape shape, ReadSite target) {
        if (shape instanceof Shape.Choice choice) {
            return choice(choice.branches(), branch -> reader(branch, target));
        }
        if (shape instanceof Shape.Mark mark) {
            return switch (mark) {
                case NULL -> target::nullValue;
                case ABSENT -> in -> ValueReader.NONE;
                case LEAF -> in -> in.readAsJson(shape, target);
            };
        }
        ValueReader compiled;
        try {
            compiled = compiled(shape, target);
        } catch (IllegalStateException | IllegalArgumentException | JacksonException unknown) {
            compiled = null;
        }
        return compiled != null ? compiled : in -> in.readAsJson(shape, target);
    }

    /** Other branches are planned when a value takes them, since a peer's schema can have any number. */
    ValueReader choice(List<Shape> branches, Function<Shape, ValueReader> readers) {
        int usual = IntStream.range(0, branches.size())
                .filter(i -> !(branches.get(i) instanceof Shape.Mark))
                .findFirst()
                .orElse(-1);
        ValueReader[] others = new ValueReader[branches.size()];
        ValueReader anyOther = in -> {
            int branch = in.readIndex(others.length, "a union");
            ValueReader reader = others[branch];
            if (reader == null) {
                ValueReader planned = readers.apply(branches.get(branch));
                reader = branches.get(branch) instanceof Shape.Mark ? planned : new JitUnit(() -> JitUnit.of(planned));
                others[branch] = reader;
                grow(1);
            }
            return reader.read(in);
        };
        if (usual < 0 || usual >= 64) {
            return anyOther;
        }
        ValueReader any = new UsualFirst(
                (byte) (usual << 1),
                JitUnit.of(readers.apply(branches.get(usual))),
                branches.indexOf(Shape.Mark.NULL) == 0 ? JitUnit.of(readers.apply(Shape.Mark.NULL)) : null,
                anyOther);
        return JitUnit.isFlat(branches.get(usual)) ? any : specialized(any);
    }

    private record UsualFirst(
            byte usual, MethodHandle reader, @Nullable MethodHandle firstNull, ValueReader anyOther)
            implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            if (in.takeIf(usual)) {
                return (Object) reader.invokeExact(in);
            }
            return firstNull != null && in.takeIf((byte) 0) ? (Object) firstNull.invokeExact(in) : anyOther.read(in);
        }
    }

    private @Nullable ValueReader compiled(Shape shape, ReadSite target) {
        ValueDeserializer<?> deserializer =
                target.deserializer() instanceof StringItem ? StringDeserializer.instance : target.deserializer();
        if (target.types() != null) {
            return SubtypeReader.of(beans, shape, target);
        }
        ReadSite referred = ReadSite.referredBy(deserializer);
        if (referred != null) {
            return reference(shape, (ReferenceTypeDeserializer<?>) deserializer, referred, target);
        }
        ValueReader tree = TreeReader.find(mapper, shape, deserializer);
        if (tree != null) {
            return tree;
        }
        if (shape instanceof Scalar || shape instanceof Shape.Symbols) {
            return scalars.find(shape, deserializer, target);
        }
        if (!BeanProperties.isBean(deserializer)) {
            return containers.find(shape, deserializer);
        }
        ValueReader delegated = byDelegate(shape, deserializer);
        if (delegated != null) {
            return in -> target.result(delegated.read(in), in);
        }
        if (shape instanceof Shape.Members members) {
            return beans.find(members, deserializer, -1, target);
        }
        ByNameReader bean = shape instanceof Shape.Entries ? beans.byName(deserializer) : null;
        return bean == null ? null : in -> target.result(bean.read((Shape.Entries) shape, -1, in), in);
    }

    /** An {@code Optional}, or its like. */
    private @Nullable ValueReader reference(
            Shape shape, ReferenceTypeDeserializer<?> deserializer, ReadSite referred, ReadSite target) {
        boolean mindsBlank = JacksonModules.mindsBlankText(deserializer);
        if (mindsBlank && shape == Scalar.BYTES) {
            return null;
        }
        ValueReader held = reader(shape, referred);
        ValueReader text = mindsBlank ? ScalarReaders.text(shape) : null;
        return in -> {
            int start = in.position();
            boolean blank = text != null && String.valueOf(text.read(in)).trim().isEmpty();
            in.rewind(start);
            return blank ? in.readAsJson(shape, target) : deserializer.referenceValue(held.read(in));
        };
    }

    /** A class that is made from an array or from a map. */
    private @Nullable ValueReader byDelegate(Shape shape, ValueDeserializer<?> deserializer) {
        if (!JacksonModules.readsBeans(deserializer)
                || !JacksonInternals.lacks(
                        deserializer,
                        "_objectIdReader",
                        "_injectables",
                        "_unwrappedPropertyHandler",
                        "_externalTypeIdHandler")) {
            return null;
        }
        ValueInstantiator creator = ((BeanDeserializerBase) deserializer).getValueInstantiator();
        boolean array = shape instanceof Shape.Items;
        ValueDeserializer<?> delegate =
                JacksonInternals.find(deserializer, array ? "_arrayDelegateDeserializer" : "_delegateDeserializer");
        // Jackson hands an object over after its opening brace, which makes no difference to a map.
        if (delegate == null || !(array || JacksonInternals.is(delegate, "MapDeserializer"))) {
            return null;
        }
        ValueReader value = reader(shape, ReadSite.of(delegate, null));
        return array
                ? in -> creator.createUsingArrayDelegate(in.context(), value.read(in))
                : in -> creator.createUsingDelegate(in.context(), value.read(in));
    }
}
