package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** The readers for one schema and one Java type. Each part whose result is not sure to be Jackson's is left to Jackson. */
final class ReadPlan {
    /** The memory that the reader of one value takes, with its share of compiled code. */
    static final int READER_FOOTPRINT = 1200;

    private static final MethodHandle SCALAR_READ = JitUnit.method(Scalar.class, "read");

    final ObjectMapper mapper;
    final SharedReaders shared;
    final BeanReaders beans = new BeanReaders(this);

    private final @Nullable KnownSchema schema;
    private final ScalarProbes probes;
    private final CollectionReaders containers = new CollectionReaders(this);

    /** The plan of the shared readers has no schema. */
    ReadPlan(ScalarProbes probes, SharedReaders shared, @Nullable KnownSchema schema) {
        this.shared = shared;
        this.mapper = probes.mapper;
        this.schema = schema;
        this.probes = probes;
    }

    /** Counts readers against the caches that hold the schema. */
    void grow(int readers) {
        if (schema != null) {
            schema.grow((long) READER_FOOTPRINT * readers);
        }
    }

    /** A handler may give any answer, and another each time. */
    boolean hasProblemHandlers() {
        return mapper.deserializationConfig().getProblemHandlers() != null;
    }

    ValueReader reader(Shape shape, ReadSite target) {
        if (shape instanceof Shape.Choice choice) {
            return choice(choice.branches(), target);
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
    private ValueReader choice(List<Shape> branches, ReadSite target) {
        int usual = IntStream.range(0, branches.size())
                .filter(i -> !(branches.get(i) instanceof Shape.Mark))
                .findFirst()
                .orElse(-1);
        ValueReader[] others = new ValueReader[branches.size()];
        ValueReader anyOther = in -> {
            int branch = in.readIndex(others.length, "a union");
            ValueReader reader = others[branch];
            if (reader == null) {
                ValueReader planned = reader(branches.get(branch), target);
                reader = branches.get(branch) instanceof Shape.Mark ? planned : new JitUnit(() -> JitUnit.of(planned));
                others[branch] = reader;
                grow(1);
            }
            return reader.read(in);
        };
        return usual < 0 || usual >= 64
                ? anyOther
                : new UsualFirst(
                        (byte) (usual << 1),
                        JitUnit.of(reader(branches.get(usual), target)),
                        branches.indexOf(Shape.Mark.NULL) == 0 ? JitUnit.of(reader(Shape.Mark.NULL, target)) : null,
                        anyOther);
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
            return shape instanceof Shape.Members members ? SubtypeReader.of(beans, members, target) : null;
        }
        if (JacksonInternals.is(deserializer, "Jdk8OptionalDeserializer")
                && JacksonInternals.lacks(deserializer, "_valueInstantiator")) {
            ValueReader held = content(
                    shape,
                    JacksonInternals.get(deserializer, "_valueDeserializer"),
                    JacksonInternals.find(deserializer, "_valueTypeDeserializer"));
            return in -> Optional.ofNullable(held.read(in));
        }
        if (shape instanceof Shape.Members members) {
            return beans.find(members, deserializer, -1, target);
        }
        if (shape instanceof Shape.Items || shape instanceof Shape.Entries) {
            return containers.find(shape, deserializer);
        }
        UnaryOperator<Object> conversion = shape instanceof Scalar scalar ? probes.read(scalar, deserializer) : null;
        if (conversion != null) {
            MethodHandle value = SCALAR_READ.bindTo(shape);
            return in -> conversion.apply((Object) value.invokeExact((BinaryInput) in));
        }
        if (shape instanceof Shape.Symbols symbols
                && JacksonInternals.is(deserializer, "EnumDeserializer", "StringDeserializer")
                && !hasProblemHandlers()) {
            return new Constants(symbols, target, new Object[symbols.texts().size()]);
        }
        ValueReader created = JacksonInternals.is(deserializer, "FactoryBasedEnumDeserializer")
                ? byFactory(shape, deserializer)
                : JacksonInternals.is(deserializer, "BeanDeserializer")
                        ? byCreator(shape, (BeanDeserializerBase) deserializer)
                        : null;
        return created == null ? null : in -> target.result(created.read(in), in);
    }

    /** For a value that is known to be no null. */
    private ValueReader content(Shape shape, ValueDeserializer<?> deserializer, @Nullable TypeDeserializer types) {
        return reader(shape, ReadSite.of(deserializer, types));
    }

    /** Asks Jackson once for each symbol. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Constants(
            Shape.Symbols symbols,
            ReadSite target,
            @Nullable Object[] known) implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) {
            int start = in.position();
            int index = in.readIndex(known.length, "an enum");
            Object constant = known[index];
            return constant != null ? constant : ask(in, start, index);
        }

        private @Nullable Object ask(ExactInput in, int start, int index) {
            in.rewind(start);
            Object constant = in.readAsJson(symbols, target);
            in.leaves -= constant == null ? 0 : 1;
            known[index] = constant;
            return constant;
        }
    }

    /** An enum with a {@code @JsonCreator}, which is called for each value. */
    private @Nullable ValueReader byFactory(Shape shape, ValueDeserializer<?> deserializer) {
        AnnotatedMethod factory = JacksonInternals.get(deserializer, "_factory");
        ValueDeserializer<?> own = JacksonInternals.find(deserializer, "_deser");
        ValueReader argument = own != null
                ? content(shape, own, null)
                : JacksonInternals.lacks(deserializer, "_creatorProps") ? text(shape) : null;
        if (argument == null || factory.getParameterCount() != 1) {
            return null;
        }
        MethodHandle create = JacksonInternals.handle(factory, false);
        return in -> (Object) create.invokeExact(argument.read(in));
    }

    /** A class that is made from one value, such as an id. */
    private @Nullable ValueReader byCreator(Shape shape, BeanDeserializerBase deserializer) {
        ValueInstantiator creator = deserializer.getValueInstantiator();
        if (!JacksonInternals.lacks(deserializer, "_objectIdReader", "_injectables", "_arrayDelegateDeserializer")) {
            return null;
        }
        ValueDeserializer<?> delegate = JacksonInternals.find(deserializer, "_delegateDeserializer");
        if (delegate != null) {
            if (creator.canCreateFromString()
                    || creator.canCreateFromInt()
                    || creator.canCreateFromLong()
                    || creator.canCreateFromDouble()
                    || creator.canCreateFromBoolean()
                    || creator.canCreateFromBigInteger()
                    || creator.canCreateFromBigDecimal()) {
                return null;
            }
            ValueReader value = content(shape, delegate, null);
            return in -> creator.createUsingDelegate(in.context(), value.read(in));
        }
        if (shape == Scalar.INT || shape == Scalar.LONG) {
            return in -> {
                long value = shape == Scalar.INT ? in.readInt() : in.readLong();
                return value == (int) value
                        ? creator.createFromInt(in.context(), (int) value)
                        : creator.createFromLong(in.context(), value);
            };
        }
        ValueReader text = text(shape);
        return text == null || !creator.canCreateFromString()
                ? null
                : in -> creator.createFromString(in.context(), (String) text.read(in));
    }

    /** Returns null for a shape that is not plainly a string. */
    static @Nullable ValueReader text(Shape shape) {
        if (shape instanceof Shape.Symbols symbols) {
            return in -> symbols.texts().get(in.readIndex(symbols.texts().size(), "an enum"));
        }
        return shape == Scalar.STRING ? Scalar.STRING::read : null;
    }
}
