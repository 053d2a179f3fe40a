package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Makes the readers of data that has no parts, whatever class it is read as. */
final class ScalarReaders {

    private static final MethodHandle READ = JitUnit.method(Scalar.class, "read");

    private final ReadPlan plan;
    private final ScalarProbes probes;

    ScalarReaders(ReadPlan plan, ScalarProbes probes) {
        this.plan = plan;
        this.probes = probes;
    }

    /** Returns null where only Jackson knows the result. */
    @Nullable
    ValueReader find(Shape shape, ValueDeserializer<?> deserializer, ReadSite target) {
        UnaryOperator<Object> conversion = shape instanceof Scalar scalar ? probes.read(scalar, deserializer) : null;
        if (conversion != null) {
            MethodHandle value = READ.bindTo(shape);
            return in -> conversion.apply((Object) value.invokeExact((BinaryInput) in));
        }
        if (shape instanceof Shape.Symbols symbols
                && JacksonInternals.is(deserializer, "EnumDeserializer", "StringDeserializer")
                && !MapperSettings.haveProblemHandlers(plan.mapper)) {
            return new Constants(symbols, target, new Object[symbols.texts().size()]);
        }
        if (TokenParser.suits(deserializer)) {
            return MapperSettings.haveProblemHandlers(plan.mapper) || shape == Scalar.BYTES
                    ? null
                    : new ByToken(
                            shape, shape == Scalar.STRING ? probes.digits(deserializer) : null, deserializer, target);
        }
        ValueReader created = null;
        if (JacksonInternals.is(deserializer, "FactoryBasedEnumDeserializer")) {
            created = byFactory(shape, deserializer);
        } else if (JacksonModules.readsBeans(deserializer)) {
            created = byCreator(shape, (BeanDeserializerBase) deserializer);
        }
        ValueReader reader = created;
        return reader == null ? null : in -> target.result(reader.read(in), in);
    }

    /** Jackson's own deserializer gets the scalar with no text in between. Where that fails, it gets the text after all. */
    private record ByToken(
            Shape shape, @Nullable DigitPattern digits, ValueDeserializer<?> deserializer, ReadSite target)
            implements ValueReader {

        @Override
        public @Nullable Object read(ExactInput in) {
            int start = in.position();
            TokenParser parser = TokenParser.read(shape, in);
            in.allocate(Footprint.STRING + ExactMapper.JSON_FOOTPRINT * parser.getStringLength());
            Object value = digits == null ? null : digits.parse(parser.getString());
            try {
                value = value != null ? value : deserializer.deserialize(parser, in.context());
            } catch (RuntimeException other) {
                in.rewind(start);
                return in.readAsJson(shape, target);
            }
            return target.result(value, in);
        }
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
                ? plan.reader(shape, ReadSite.of(own, null))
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
            ValueReader value = plan.reader(shape, ReadSite.of(delegate, null));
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
            return symbols::read;
        }
        return shape == Scalar.STRING ? Scalar.STRING::read : null;
    }
}
