package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.JsonViews;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;

/**
 * A request's body before it is encoded.
 *
 * @param value none for a stream, which can be sent only once
 * @param named the type that the caller gave it
 * @param plain whether Spring has chosen Jackson for it, so that Avro's own rules do not apply
 * @param fits whether the value has the schema of its type. A subclass with further properties does not.
 * @param view whether it is under a Jackson view or filter
 * @param jackson the converter, the encoder or the mapper that would write its JSON, if the exact form may stand in for that
 */
public record Payload(
        @Nullable Object value,
        Type declared,
        BodyType type,
        @Nullable MediaType named,
        boolean plain,
        boolean fits,
        boolean view,
        @Nullable Object jackson) {
    private static final BodyType NO_RECORD = BodyType.of(null);

    /** {@code value} is none for a publisher of many values, whose type is that of its items. */
    public static Payload of(
            AvroHttpContext context,
            ResolvableType declared,
            @Nullable Object value,
            @Nullable MediaType mediaType,
            @Nullable Map<String, Object> hints) {
        BodyTypeResolver resolver = context.resolver();
        Class<?> valueClass = value == null ? declared.toClass() : value.getClass();
        BodyType fitting = value == null ? resolver.writable(declared) : resolver.ofValue(declared, value);
        BodyType type = fitting != null ? fitting : resolver.writable(declared, valueClass);
        type = type != null ? type : Objects.requireNonNullElse(resolver.undeclared(declared, valueClass), NO_RECORD);
        return new Payload(
                value instanceof Stream<?> ? null : value,
                declared.getType(),
                value == null ? type.as(BodyType.Kind.STREAM) : type,
                mediaType != null && mediaType.isConcrete() ? mediaType : null,
                false,
                fitting != null,
                type instanceof BodyType.Marked && JsonViews.isHinted(hints),
                null);
    }

    /** A value that Spring has chosen to have Jackson write. */
    public static Payload ofJson(
            Object value, ResolvableType declared, Object jackson, @Nullable Map<String, Object> hints) {
        return new Payload(value, declared.getType(), NO_RECORD, null, true, false, JsonViews.isHinted(hints), jackson);
    }

    /** {@code json} gives what would write the JSON. It is asked only if the caller has left the format of a marked class open. */
    public Payload withJackson(Supplier<@Nullable Object> json) {
        return isFormatOpen() && value != null
                ? new Payload(value, declared, type, null, false, fits, view, json.get())
                : this;
    }

    /** Whether the caller has left the format to the library. Such a body would have been JSON without it. */
    boolean isFormatOpen() {
        return named == null && type instanceof BodyType.Marked;
    }

    /** Whether Avro's own rules can apply. The library chooses them for a marked class only where a refusal can be followed with JSON. */
    boolean takesAvroRules(boolean canSendAgain) {
        return !view && !plain && (!isFormatOpen() || (canSendAgain && fits));
    }
}
