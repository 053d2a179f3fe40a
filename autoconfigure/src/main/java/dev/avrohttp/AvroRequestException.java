package dev.avrohttp;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.web.server.ResponseStatusException;

/**
 * A server's refusal of a request body, or its failure to write a record. Unless an exception handler of the
 * application takes it, it is answered as {@code application/problem+json} with {@code detail} and {@code path}.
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
    public ProblemDetail updateAndGetBody(@Nullable MessageSource messageSource, Locale locale) {
        // The superclass would take the detail, which quotes the peer, for a message code.
        return getBody();
    }
}
