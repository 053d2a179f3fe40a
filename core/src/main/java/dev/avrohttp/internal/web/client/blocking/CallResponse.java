package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.client.CallProgress;
import dev.avrohttp.internal.web.client.ResponseRestorer;
import dev.avrohttp.internal.web.client.SentAttempt;
import dev.avrohttp.internal.web.http.Format;
import java.io.ByteArrayInputStream;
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
    private final @Nullable InputStream body;
    private final SchemaMemory memory;
    private volatile boolean keptOpen;

    /** With no {@code body}, the response keeps its own. */
    private CallResponse(
            ClientHttpResponse response, HttpHeaders headers, @Nullable InputStream body, SchemaMemory memory) {
        this.response = response;
        this.headers = new Headers(this, headers);
        this.body = body;
        this.memory = memory;
    }

    /** For a call that the handshake has no part in. Its answer may still be a stream of records in JSON. */
    static ClientHttpResponse wrap(ClientHttpResponse response) {
        MediaType type = Format.contentType(response.getHeaders());
        return Format.of(type) == null && !Format.isLines(type)
                ? response
                : new CallResponse(response, response.getHeaders(), null, SchemaMemory.NONE);
    }

    /** Shows an answer to its call. Returns null, and closes the response, if the call is to be sent again. */
    static @Nullable CallResponse receive(ClientHttpResponse response, HttpMethod method, CallProgress call)
            throws IOException {
        try {
            SentAttempt sent = call.sent();
            HttpStatusCode status = response.getStatusCode();
            HttpHeaders headers = response.getHeaders();
            byte[] refusal =
                    sent.needsBody(status, headers) ? response.getBody().readAllBytes() : null;
            if (call.sendsAgain(status, headers, refusal)) {
                response.close();
                return null;
            }
            InputStream body = refusal == null ? null : new ByteArrayInputStream(refusal);
            ResponseRestorer restorer = ResponseRestorer.of(sent, method, status, headers);
            return restorer == null
                    ? new CallResponse(response, headers, body, sent.answer())
                    : restore(response, body == null ? response.getBody() : body, restorer, sent);
        } catch (IOException | RuntimeException ex) {
            response.close();
            if (ex instanceof Fault fault) {
                throw ClientBodyConverter.failure(fault);
            }
            throw ex;
        }
    }

    private static CallResponse restore(
            ClientHttpResponse response, InputStream body, ResponseRestorer restorer, SentAttempt sent)
            throws IOException {
        if (!restorer.isWhole()) {
            return new CallResponse(
                    response,
                    restorer.decompressedHeaders(),
                    new DecompressingInputStream(body, restorer),
                    sent.answer());
        }
        Limits limits = restorer.limits();
        Bytes wire = Bytes.read(
                body,
                response.getHeaders().getContentLength(),
                limits.maxBodySize(),
                () -> limits.bodyTooLarge("more"),
                MemoryAccount.NONE);
        ResponseRestorer.Restored restored = restorer.restore(wire, false);
        return new CallResponse(response, restored.headers(), restored.body().get(), restored.answer());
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
            if (body instanceof DecompressingInputStream decompressing) {
                decompressing.free();
            }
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
        return body == null ? response.getBody() : body;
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
