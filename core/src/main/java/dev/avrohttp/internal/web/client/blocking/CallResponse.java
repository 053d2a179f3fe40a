package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpResponse;

/** A response that carries its call to the converter. Only the headers pass through Spring's own wrappers unchanged. */
final class CallResponse implements ClientHttpResponse {
    private final ClientHttpResponse response;
    private final HttpHeaders headers;

    private final SchemaMemory memory;
    private volatile boolean keptOpen;

    private CallResponse(ClientHttpResponse response, SchemaMemory memory) {
        this.response = response;
        this.headers = new Headers(this, response.getHeaders());
        this.memory = memory;
    }

    /** Returns a call's last answer as its caller gets it. Even one in JSON may be a stream of records. */
    static ClientHttpResponse finish(ClientHttpResponse last, HttpMethod method, ClientCall call) throws IOException {
        ClientHttpResponse response = RestoredResponse.finish(last, method, call);
        MediaType type = call.mayReadRecords() ? Format.contentType(response.getHeaders()) : null;
        return Format.of(type) == null && !Format.isLines(type) ? response : new CallResponse(response, call.answer());
    }

    static @Nullable CallResponse of(HttpInputMessage message) {
        return message.getHeaders() instanceof Headers headers ? headers.owner : null;
    }

    /** What the call knows of the body's schema. */
    SchemaMemory memory() {
        return memory;
    }

    /** Makes the response outlive the call, and returns what closes it. */
    Runnable keepOpen() {
        keptOpen = true;
        AtomicBoolean closed = new AtomicBoolean();
        return () -> {
            if (!closed.getAndSet(true)) {
                abandon();
            }
        };
    }

    /** Closing a response reads it to its end, which an endless stream does not have. Closing its body first does not. */
    private void abandon() {
        try (response) {
            getBody().close();
        } catch (IOException ex) {
            LogFactory.getLog(CallResponse.class).debug("A response failed as it was closed", ex);
        }
    }

    @Override
    public void close() {
        if (!keptOpen) {

            response.close();
        }
    }

    @Override
    public HttpStatusCode getStatusCode() throws IOException {
        return response.getStatusCode();
    }

    @Override
    public String getStatusText() throws IOException {
        return response.getStatusText();
    }

    @Override
    public InputStream getBody() throws IOException {
        return response.getBody();
    }

    @Override
    public HttpHeaders getHeaders() {
        return headers;
    }

    private static final class Headers extends HttpHeaders {
        private static final long serialVersionUID = 1L;
        private final transient CallResponse owner;

        Headers(CallResponse owner, HttpHeaders shown) {
            super(shown);
            this.owner = owner;
        }
    }
}
