package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import tools.jackson.databind.ser.jackson.RawSerializer;
import tools.jackson.databind.ser.jdk.NumberSerializers;

/** Makes the writers of values that have no parts. */
final class ScalarWriters {

    private static final MethodHandle WRITE = JitUnit.method(Scalar.class, "write");

    @SuppressWarnings("unchecked")
    private static final ValueSerializer<Object> LONGS = new NumberSerializers.LongSerializer(Long.class);

    private final WritePlan plan;
    private final BeanPlans beans;

    ScalarWriters(WritePlan plan, BeanPlans beans) {
        this.plan = plan;
        this.beans = beans;
    }

    /** Returns null for any other value. */
    @Nullable
    ValueWriter find(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        Scalar scalar = plan.probes.written(type, serializer);
        if (scalar != null) {
            return of(place, scalar, value -> value, serializer);
        }
        ValueWriter symbols =
                JacksonInternals.is(serializer, "EnumSerializer") ? symbols(place, type, serializer) : null;
        return symbols != null ? symbols : token(place, type, serializer);
    }

    /** {@code content} gives the scalar's own Java value. */
    static @Nullable ValueWriter of(
            WriteSite place, Scalar scalar, UnaryOperator<Object> content, ValueSerializer<Object> serializer) {
        int branch = place.union.branch(scalar);
        return branch == Union.LEAF
                ? null
                : new Typed(branch, scalar, scalar.saving(), content, WRITE.bindTo(scalar), place.leaf(serializer));
    }

    private record Typed(
            int branch, Scalar scalar, int saving, UnaryOperator<Object> content, MethodHandle writer, ValueWriter leaf)
            implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Object held = content.apply(value);
            if (scalar.holds(held)) {
                out.writeInt(branch);
                out.saved += saving;
                writer.invokeExact((BinaryOutput) out, held);
            } else {
                leaf.write(out, value);
            }
        }
    }

    /** Jackson works out the text of each constant once, so it cannot change. */
    private @Nullable ValueWriter symbols(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        List<String> texts = new ArrayList<>();
        for (Object constant : (type.isEnum() ? type : type.getSuperclass()).getEnumConstants()) {
            try (JsonParser parser = plan.mapper.createParser(plan.probes.json(serializer, constant))) {
                if (parser.nextToken() != JsonToken.VALUE_STRING || !ExactSchema.isName(parser.getString())) {
                    return null;
                }
                texts.add(parser.getString());
            }
        }
        int branch = texts.isEmpty() || !beans.hasRoomFor(new Shape.Symbols(texts))
                ? Union.LEAF
                : place.union.branch(new Shape.Symbols(texts));
        int saving = texts.stream().mapToInt(String::length).min().orElse(0);
        return branch == Union.LEAF
                ? null
                : (out, value) -> {
                    out.writeInt(branch);
                    out.saved += saving;
                    out.writeInt(((Enum<?>) value).ordinal());
                };
    }

    /**
     * What one of Jackson's own serializers writes as one string or one whole number is that in Avro too. The serializer itself runs, so
     * every pattern, zone and feature counts as it does in JSON.
     */
    private @Nullable ValueWriter token(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        Scalar scalar = TokenGenerator.suits(serializer) ? declaredToken(type, serializer) : null;
        int branch = scalar == null ? Union.LEAF : place.union.branch(scalar);
        return scalar == null || branch == Union.LEAF
                ? null
                : new Token(
                        branch,
                        scalar == Scalar.STRING,
                        plan.probes.digits(serializer),
                        serializer,
                        place.leaf(serializer));
    }

    private @Nullable Scalar declaredToken(Class<?> type, ValueSerializer<Object> serializer) {
        if ((Object) serializer instanceof RawSerializer<?>) {
            return null;
        }
        List<Scalar> declared = new ArrayList<>();
        JsonFormatVisitorWrapper visitor = new JsonFormatVisitorWrapper.Base(plan.context()) {

            @Override
            public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType unused) {
                declared.add(Scalar.STRING);
                return null;
            }

            @Override
            public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType unused) {
                // The mapper may write numbers as strings.
                declared.add(plan.probes.written(Long.class, LONGS));
                return null;
            }
        };
        serializer.acceptJsonFormatVisitor(visitor, plan.mapper.constructType(type));
        return declared.size() == 1 ? declared.get(0) : null;
    }

    private record Token(
            int branch,
            boolean isText,
            @Nullable DigitPattern digits,
            ValueSerializer<Object> serializer,
            ValueWriter leaf)
            implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Object token = digits == null ? null : digits.format(value);
            token = token != null ? token : TokenGenerator.tokenOf(value, serializer, out.context());
            if (isText && token instanceof String text) {
                out.writeInt(branch);
                out.writeString(text);
            } else if (!isText && token instanceof Long number) {
                out.writeInt(branch);
                out.writeLong(number);
            } else {
                leaf.write(out, value);
            }
        }
    }
}
