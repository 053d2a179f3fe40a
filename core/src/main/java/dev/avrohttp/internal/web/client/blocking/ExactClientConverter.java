package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ConverterOrder;
import dev.avrohttp.internal.web.body.ExactInputStream;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Parameters;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;

/**
 * Stands just before Jackson's converter in a client, and takes what that would have. It reads and writes the exact form where it can, and
 * hands everything else on.
 */
public final class ExactClientConverter implements SmartHttpMessageConverter<Object> {
    /** {@code RestTemplate} tells the converters alone what it reads, and lists their types in Accept. This one says: a marked class. */
    private static final MediaType MARKER = MediaType.valueOf(ExactHeaders.TYPE);

    private final AvroHttpContext context;
    private final SmartHttpMessageConverter<Object> json;

    private ExactClientConverter(AvroHttpContext context, SmartHttpMessageConverter<Object> json) {
        this.context = context;
        this.json = json;
    }

    /** Puts one into a list whose first converter for JSON is Spring's own. */
    @SuppressWarnings("unchecked")
    public static void install(List<HttpMessageConverter<?>> converters, AvroHttpContext context) {
        converters.removeIf(ExactClientConverter.class::isInstance);
        for (int i = 0; i < converters.size(); i++) {
            if (ConverterOrder.isGeneralJson(converters.get(i))) {
                if (SpringJsonCodecs.contains(converters.get(i).getClass())) {
                    converters.add(i, new ExactClientConverter(context, (SmartHttpMessageConverter<Object>)
                            converters.get(i)));
                }
                return;
            }
        }
    }

    /** Takes the marker out of a request's Accept, and returns whether it was there. */
    static boolean takeMarker(HttpHeaders request) {
        List<MediaType> accepted = Parameters.accepted(request);
        if (accepted.contains(MARKER)) {
            request.setAccept(
                    accepted.stream().filter(type -> !type.equals(MARKER)).toList());
        }
        return accepted.contains(MARKER);
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return List.of();
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        return List.of(MARKER);
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        if (mediaType == null) {
            return context.resolver().readable(type) instanceof BodyType.Marked;
        }
        return context.choosesExactForm(type) && ExactHeaders.standsInFor(mediaType) && json.canRead(type, mediaType);
    }

    /** Compiled code reads a body only if its stream is the library's own, and nobody has read from it. */
    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        ReceivedExactBody body =
                message.getBody() instanceof ExactInputStream exact && exact.isUnread() && !JsonViews.isHinted(hints)
                        ? exact.body()
                        : null;
        Object value = body == null ? null : body.read(json, type.getType(), ReceivedExactBody.contextOf(type, hints));
        return value != null ? value : json.read(type, message, hints);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        return context.automatic().isEnabled()
                && ExactHeaders.standsInFor(mediaType)
                && json.canWrite(type, valueClass, mediaType);
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        // With no type named, the converter takes the first of its own.
        boolean plain = mediaType != null
                || json.getSupportedMediaTypes(value.getClass()).indexOf(MediaType.APPLICATION_JSON) == 0;
        HeldBody body = new HeldBody(
                value,
                Payload.ofJson(value, type, json, hints),
                target -> json.write(value, type, mediaType, target, hints));
        if (!plain || !ClientBodyConverter.handOver(body, message)) {
            body.json().writeTo(message);
        }
    }
}
