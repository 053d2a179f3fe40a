package dev.avrohttp.internal.web.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroMediaTypes;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/** Recognises the 415 of a server that reads an ordinary class only as JSON. Spring gives it before any handler runs. */
public final class JsonFallback {
    /** With a stack trace in it, Spring Boot's error body is this long. */
    private static final int MAX_ERROR_BODY = 64 << 10;

    /** Spring Boot's error handler for WebFlux drops the {@code Accept} header, and answers with a body like this. */
    private static final Pattern WEBFLUX_ERROR = Pattern.compile("\"error\"\\s*:\\s*\"Unsupported Media Type\"");

    private JsonFallback() {}

    /** For a server that has read the request as Avro. A 415 is then its handler's own, and must not look like Boot's refusal. */
    public static void ruleOut(@Nullable HttpStatusCode status, HttpHeaders response) {
        if (status != null
                && status.isSameCodeAs(HttpStatus.UNSUPPORTED_MEDIA_TYPE)
                && response.getFirst(HttpHeaders.ACCEPT) == null) {
            response.set(HttpHeaders.ACCEPT, AvroMediaTypes.APPLICATION_AVRO_VALUE);
        }
    }

    static boolean needsBody(HttpHeaders refusal) {
        return refusal.getFirst(HttpHeaders.ACCEPT) == null
                && MediaType.APPLICATION_JSON.equalsTypeAndSubtype(Format.contentType(refusal))
                && refusal.getContentLength() > 0
                && refusal.getContentLength() <= MAX_ERROR_BODY;
    }

    static boolean isAskedFor(HttpHeaders refusal, byte @Nullable [] body) {
        if (refusal.getFirst(HttpHeaders.ACCEPT) != null) {
            return Parameters.accepted(refusal).stream().anyMatch(MediaType.APPLICATION_JSON::equalsTypeAndSubtype);
        }
        String text = body == null ? "" : new String(body, UTF_8);
        return text.contains("\"requestId\"") && WEBFLUX_ERROR.matcher(text).find();
    }
}
