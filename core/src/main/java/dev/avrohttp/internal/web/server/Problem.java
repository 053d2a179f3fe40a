package dev.avrohttp.internal.web.server;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.web.client.RestClientException;
import org.springframework.web.server.ServerWebInputException;
import tools.jackson.core.JacksonException;

/** A server's answer to a fault. */
public record Problem(AvroRequestException exception) {

    private static final Log logger = LogFactory.getLog(Problem.class);

    /** Finds a fault in this exchange's own bodies. One in a call that the handler made is the application's matter. */
    public static @Nullable Problem in(Throwable thrown) {
        Throwable ex = thrown;
        for (int depth = 0; ex != null && depth < 20; ex = ex.getCause(), depth++) {
            if (ex instanceof AvroRequestException refusal) {
                return new Problem(refusal);
            }
            boolean reading = ex instanceof HttpMessageNotReadableException || ex instanceof ServerWebInputException;
            if (reading || ex instanceof HttpMessageNotWritableException || ex instanceof EncodingException) {
                return nested(ex);
            }
            if (ex instanceof RestClientException) {
                return null;
            }
        }
        return null;
    }

    /** A record inside an ordinary class fails within Jackson, which knows the start of the path. */
    private static @Nullable Problem nested(Throwable thrown) {
        Throwable ex = thrown;
        for (int depth = 0; ex != null && depth < 20; ex = ex.getCause(), depth++) {
            if (ex instanceof Fault inner) {
                return new Problem(new AvroRequestException(withOuterPath(inner.copy(), thrown)));
            }
        }
        return null;
    }

    private static Fault withOuterPath(Fault inner, @Nullable Throwable thrown) {
        if (thrown == null || thrown instanceof Fault) {
            return inner;
        }
        if (!(thrown instanceof JacksonException jackson) || jackson.getPath().isEmpty()) {
            return withOuterPath(inner, thrown.getCause());
        }
        Fault fault = inner;
        for (int i = jackson.getPath().size() - 1; i >= 0; i--) {
            JacksonException.Reference step = jackson.getPath().get(i);
            fault = step.getPropertyName() == null
                    ? fault.inItem(step.getIndex())
                    : fault.inField(step.getPropertyName(), false);
        }
        return fault;
    }

    /** The client acts on this answer, so no exception handler may change it. */
    public boolean isHandshake() {
        return exception.getCause().getReason() == Reason.UNKNOWN_SCHEMA
                || (exception.getCause() instanceof Fault fault
                        && (fault.offeredCodings() != null || fault.wantedForm() != null));
    }

    public HttpStatusCode status() {
        return exception.getStatusCode();
    }

    /** Sets the headers and returns the body. */
    public byte[] render(HttpHeaders headers) {
        AvroHttpException fault = exception.getCause();
        if (status().is5xxServerError() && fault.getReason() != Reason.OVERLOADED) {
            logger.error(fault.getMessage());
        } else if (logger.isDebugEnabled()) {
            logger.debug(fault.getMessage());
        }
        Map<String, Object> problem = new LinkedHashMap<>();
        problem.put("title", HttpStatus.valueOf(status().value()).getReasonPhrase());
        problem.put("status", status().value());
        problem.put("detail", fault.getMessage());
        problem.put("path", fault.getPath());
        byte[] body = JsonTrees.write(problem);
        for (String name : List.of(HttpHeaders.CONTENT_ENCODING, ContentCoding.OWN_HEADER, HttpHeaders.ETAG)) {
            if (headers.getFirst(name) != null) {
                headers.remove(name);
            }
        }
        headers.setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        headers.setContentLength(body.length);
        headers.putAll(exception.getHeaders());

        return body;
    }
}
