package dev.avrohttp;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.web.server.ResponseStatusException;

/**
 * Thrown on a server that refuses a request's body, or cannot write a record in its response. The application may handle it
 * with an {@code @ExceptionHandler}. Otherwise the server answers with {@code application/problem+json}, which has the
 * members {@code detail} and {@code path}.
 */
public final class AvroRequestException extends ResponseStatusException {

    private static final long serialVersionUID = 1L;

    private final AvroHttpException fault;

    public AvroRequestException(AvroHttpException fault) {
        super(HttpStatusCode.valueOf(fault.getReason().status()), fault.getMessage(), fault);
        this.fault = fault;
        getBody().setProperty("path", fault.getPath());
    }

    @Override
    public synchronized AvroHttpException getCause() {
        return fault;
    }

    @Override
    public HttpHeaders getHeaders() {
        HttpHeaders headers = new HttpHeaders();
        if (fault instanceof Fault own && own.wantedForm() != null) {
            headers.set(ExactHeaders.REQUEST, own.wantedForm());
            headers.set(HttpHeaders.ACCEPT, "application/json");
        } else if (fault instanceof Fault own && own.offeredCodings() != null) {
            headers.set(HttpHeaders.ACCEPT_ENCODING, own.offeredCodings());
        } else if (fault.getReason() == Reason.UNKNOWN_SCHEMA) {
            headers.set(HttpHeaders.ACCEPT, "application/avro;framing=container");
        } else if (fault.getReason() == Reason.UNSUPPORTED) {
            headers.set(HttpHeaders.ACCEPT, "application/avro, application/avro+json, application/json");
        } else if (fault.getReason() == Reason.OVERLOADED) {
            headers.set(HttpHeaders.RETRY_AFTER, "1");
        }
        return headers;
    }

    @Override
    public ProblemDetail updateAndGetBody(@Nullable MessageSource messageSource, Locale locale) {
        // The superclass would take the detail, which quotes the peer, for a message code.
        return getBody();
    }
}
