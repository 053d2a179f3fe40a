package dev.avrohttp.internal.http;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.Fault;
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
import tools.jackson.databind.json.JsonMapper;

/** A server's answer to a fault. */
public record Problem(AvroRequestException exception) {
    /** The value of Accept with which a server asks for the schema. */
    static final String CONTAINER = AvroMediaTypes.APPLICATION_AVRO_VALUE + ";framing=container";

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
        List<JacksonException.Reference> outer = List.of();
        Throwable ex = thrown;
        for (int depth = 0; ex != null && depth < 20; ex = ex.getCause(), depth++) {
            if (ex instanceof JacksonException jackson && outer.isEmpty()) {
                outer = jackson.getPath();
            }
            if (ex instanceof Fault inner) {
                Fault fault = inner.copy();
                for (int i = outer.size() - 1; i >= 0; i--) {
                    String name = outer.get(i).getPropertyName();
                    fault = name == null ? fault.inItem(outer.get(i).getIndex()) : fault.inField(name, false);
                }
                return new Problem(new AvroRequestException(fault));
            }
        }
        return null;
    }

    /** The client acts on this answer, so no exception handler may change it. */
    public boolean isHandshake() {
        return exception.getCause().getReason() == Reason.UNKNOWN_SCHEMA;
    }

    public HttpStatusCode status() {
        return exception.getStatusCode();
    }

    public static void askForContainer(HttpHeaders headers) {
        headers.set(HttpHeaders.ACCEPT, CONTAINER);
    }

    /** Sets the headers and returns the body. */
    public byte[] render(HttpHeaders headers) {
        AvroHttpException fault = exception.getCause();
        if (status().is5xxServerError()) {
            logger.error(fault.getMessage());
        } else if (logger.isDebugEnabled()) {
            logger.debug(fault.getMessage());
        }
        Map<String, Object> problem = new LinkedHashMap<>();
        problem.put("title", HttpStatus.valueOf(status().value()).getReasonPhrase());
        problem.put("status", status().value());
        problem.put("detail", fault.getMessage());
        problem.put("path", fault.getPath());
        byte[] body = JsonMapper.shared().writeValueAsBytes(problem);
        if (headers.getFirst(HttpHeaders.CONTENT_ENCODING) != null) {
            headers.remove(HttpHeaders.CONTENT_ENCODING);
        }
        headers.setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        headers.setContentLength(body.length);
        if (isHandshake()) {
            askForContainer(headers);
        }
        return body;
    }
}
