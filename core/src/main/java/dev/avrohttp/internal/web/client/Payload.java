package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.JsonViews;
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
 * @param fits whether the value has the schema of its type. A subclass with further properties does not.
 * @param notAvro whether Avro's own rules are out of the question: for a class that is not marked, or under a Jackson view
 * @param json writes it as JSON, for a client whose converter is not called for a further attempt
 * @param exact writes it in the exact form, or throws {@link JsonReason.StaysJson}; none where Jackson would not write it
 */
public record Payload(
        @Nullable Object value,
        BodyType type,
        @Nullable MediaType named,
        boolean fits,
        boolean notAvro,
        @Nullable Supplier<EncodedBody> json,
        @Nullable Supplier<ExactWriter.Written> exact) {

    /** {@code value} is none for a publisher of many values, whose type is that of its items. */
    public static Payload of(
            AvroHttpContext context,
            ResolvableType declared,
            @Nullable Object value,
            @Nullable MediaType mediaType,
            @Nullable Map<String, Object> hints) {
        Class<?> valueClass = value == null ? declared.toClass() : value.getClass();
        BodyType type = BodyTypeResolver.writable(declared, valueClass);
        if (type == null) {
            type = value == null
                    ? context.marked().declared(declared)
                    : context.marked().ofValue(declared, value);
        }
        boolean fits = type != null;
        type = type != null ? type : context.marked().writable(declared, valueClass);
        type = type != null
                ? type
                : Objects.requireNonNullElse(BodyTypeResolver.undeclared(declared, valueClass), BodyType.of(null));
        return new Payload(
                value instanceof Stream<?> ? null : value,
                value == null ? type.as(BodyType.Kind.STREAM) : type,
                mediaType != null && mediaType.isConcrete() ? mediaType : null,
                fits,
                type instanceof BodyType.Marked && JsonViews.isHinted(hints),
                null,
                null);
    }

    /** A value that Spring has chosen to write as JSON. */
    public static Payload ofJson(Object value) {
        return new Payload(value, BodyType.of(null), MediaType.APPLICATION_JSON, false, true, null, null);
    }

    public Payload withJson(Supplier<EncodedBody> encoder) {
        return new Payload(value, type, named, fits, notAvro, encoder, exact);
    }

    /** {@code json} is the converter or the encoder that would write the JSON. */
    public Payload withExact(
            AvroHttpContext context,
            ResolvableType declared,
            Supplier<@Nullable Object> json,
            @Nullable Map<String, Object> hints) {
        Object body = value;
        if (body == null
                || !(isFormatOpen() || (notAvro && !(type instanceof BodyType.Marked)))
                || JsonViews.isHinted(hints)) {
            return this;
        }
        ExactFraming form = context.exact();
        return new Payload(
                value,
                type,
                named,
                fits,
                notAvro,
                this.json,
                () -> form.requireGain(
                        form.jackson()
                                .write(
                                        json.get(),
                                        body,
                                        declared.getType(),
                                        null,
                                        false,
                                        form.limits(),
                                        MemoryAccount.NONE),
                        0));
    }

    /** Whether the caller has left the format to the library. Such a body would have been JSON without it. */
    boolean isFormatOpen() {
        return named == null && type instanceof BodyType.Marked;
    }
}
