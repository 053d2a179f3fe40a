package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ConverterOrder;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.client.Answer;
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
 * Stands just before Jackson's converter in a client, and takes what that would have. It reads and writes the exact form where it
 * can, and hands everything else on.
 */
public final class ExactClientConverter implements SmartHttpMessageConverter<Object> {
    /** {@code RestTemplate} tells the converters alone what it reads, and lists their types in Accept. This one says: a marked class. */
    private static final MediaType MARKER = MediaType.valueOf(ExactHeaders.TYPE);

    private final AvroHttpContext context;
    private final SmartHttpMessageConverter<Object> json;
    private final ClientBodyConverter requests;

    private ExactClientConverter(AvroHttpContext context, SmartHttpMessageConverter<Object> json) {
        this.context = context;
        this.json = json;
        this.requests = new ClientBodyConverter(context, new DelegateConverters(List.of(json)));
    }

    /** Puts one into a list whose first converter for JSON is Spring's own. */
    @SuppressWarnings("unchecked")
    public static void install(List<HttpMessageConverter<?>> converters, AvroHttpContext context) {
        converters.removeIf(ExactClientConverter.class::isInstance);
        for (int i = 0; i < converters.size(); i++) {
            if (ConverterOrder.isGeneralJson(converters.get(i))) {
                if (ExactFraming.isSpringsJson(converters.get(i).getClass())) {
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
            return context.marked().declared(type) != null;
        }
        return context.exact().chooses(type) && ExactHeaders.standsInFor(mediaType) && json.canRead(type, mediaType);
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        if (ClientBodyConverter.memoryOf(message) instanceof Answer answer && answer.exact() != null) {
            Object value = JsonViews.isHinted(hints)
                    ? null
                    : answer.exact().read(json, type.getType(), ReceivedExactBody.contextOf(type, hints));
            if (value != null) {
                return value;
            }
            try {
                answer.exact().check();
            } catch (Fault fault) {
                throw ClientBodyConverter.failure(fault);
            }
        }
        return json.read(type, message, hints);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        return context.exact().isAutomatic()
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
        if (!plain || !requests.writeExact(value, type, message, hints)) {
            json.write(value, type, mediaType, message, hints);
        }
    }
}
