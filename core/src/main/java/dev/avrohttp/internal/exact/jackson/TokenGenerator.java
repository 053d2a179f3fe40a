package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Scalar;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.SerializableString;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.impl.PropertySerializerMap;

/**
 * Takes the one string, name or whole number that a serializer writes. Every other method fails, since there is no delegate, and the value is
 * then left to Jackson.
 */
final class TokenGenerator extends JsonGeneratorDelegate {

    private final SerializationContext context;
    private final boolean wantsName;
    private @Nullable Object token;
    private int count;

    @SuppressWarnings("NullAway")
    private TokenGenerator(SerializationContext context, boolean wantsName) {
        super(null, false);
        this.context = context;
        this.wantsName = wantsName;
    }

    /** Whether a serializer is one of Jackson's own that hands its generator to no other. */
    static boolean suits(Object serializer) {
        return JacksonInternals.isJacksons(serializer)
                && JacksonInternals.holdsNo(serializer, ValueSerializer.class, PropertySerializerMap.class);
    }

    /** Returns a {@code String} that UTF-8 can hold or a {@code Long}, or null if the serializer writes anything else or fails. */
    static @Nullable Object tokenOf(Object value, ValueSerializer<Object> serializer, SerializationContext context) {
        return run(value, serializer, new TokenGenerator(context, false));
    }

    /** The same for the name that a serializer of keys writes. */
    static @Nullable String nameOf(Object key, ValueSerializer<Object> serializer, SerializationContext context) {
        return (String) run(key, serializer, new TokenGenerator(context, true));
    }

    private static @Nullable Object run(Object value, ValueSerializer<Object> serializer, TokenGenerator generator) {
        try {
            serializer.serialize(value, generator, generator.context);
        } catch (RuntimeException other) {
            return null;
        }
        Object token = generator.count == 1 ? generator.token : null;
        return token instanceof String && !Scalar.STRING.holds(token) ? null : token;
    }

    private JsonGenerator take(@Nullable Object value) {
        return take(value, false);
    }

    /** Jackson refuses a value in the place of a name, and a name in the place of a value. */
    private JsonGenerator take(@Nullable Object value, boolean isName) {
        token = isName == wantsName ? value : null;
        count++;
        return this;
    }

    @Override
    public JsonGenerator writeString(@Nullable String text) {
        return take(text);
    }

    @Override
    public JsonGenerator writeString(SerializableString text) {
        return take(text.getValue());
    }

    @Override
    public JsonGenerator writeString(char[] text, int from, int length) {
        return take(new String(text, from, length));
    }

    @Override
    public JsonGenerator writeName(String name) {
        return take(name, true);
    }

    @Override
    public JsonGenerator writeName(SerializableString name) {
        return take(name.getValue(), true);
    }

    @Override
    public JsonGenerator writePropertyId(long id) {
        return take(Long.toString(id), true);
    }

    @Override
    public JsonGenerator writeNumber(int number) {
        return take((long) number);
    }

    @Override
    public JsonGenerator writeNumber(long number) {
        return take(number);
    }

    @Override
    public JsonGenerator writeNumber(BigInteger number) {
        return take(number.bitLength() < Long.SIZE ? number.longValue() : null);
    }

    @Override
    public boolean isEnabled(StreamWriteFeature feature) {
        return context.getGenerator().isEnabled(feature);
    }
}
