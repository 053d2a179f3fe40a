package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.ResponseRestorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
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
    private final @Nullable ClientCall call;
    private final HttpHeaders headers;
    private @Nullable InputStream body;
    private volatile boolean claimed;
    private volatile boolean keptOpen;

    private CallResponse(ClientHttpResponse response, @Nullable ClientCall call) {
        this.response = response;
        this.call = call;
        this.headers = new Headers(this);
        this.headers.putAll(response.getHeaders());
    }

    /** For a call that the handshake has no part in. Its answer may still be a stream of records in JSON. */
    static ClientHttpResponse wrap(ClientHttpResponse response) {
        MediaType type = Format.contentType(response.getHeaders());
        return Format.of(type) == null && !Format.isLines(type) ? response : new CallResponse(response, null);
    }

    /** Shows an answer to its call, and closes it if the call is to be sent again. */
    static CallResponse receive(ClientHttpResponse response, ClientCall call) throws IOException {
        try {
            CallResponse received = new CallResponse(response, call);
            byte[] refusal = call.needsBody(response.getStatusCode(), response.getHeaders())
                    ? response.getBody().readAllBytes()
                    : null;
            received.body = refusal == null ? null : new ByteArrayInputStream(refusal);
            if (call.shouldSendAgain(response.getStatusCode(), response.getHeaders(), refusal)) {
                response.close();
            }
            return received;
        } catch (IOException | RuntimeException ex) {
            response.close();
            throw ex;
        }
    }

    /** See {@link ResponseRestorer}. {@code original} sends the request as its caller wrote it; with none, the reader takes records. */
    CallResponse restore(HttpMethod method, DoubtfulBody.@Nullable Request original) throws IOException {
        try {
            ResponseRestorer restorer =
                    ResponseRestorer.of(Objects.requireNonNull(call), method, getStatusCode(), headers);
            if (restorer != null) {
                body = restorer.isWhole()
                        ? restorer
                                .restore(
                                        Bytes.read(
                                                getBody(),
                                                headers.getContentLength(),
                                                restorer.limits().maxBodySize(),
                                                () -> restorer.limits().bodyTooLarge("more"),
                                                MemoryAccount.NONE),
                                        false)
                                .stream()
                        : new DecompressingInputStream(getBody(), restorer);
                replaceHeaders(restorer.headers());
                if (restorer.isInDoubt() && original != null) {
                    body = new DoubtfulBody(getBody(), () -> claimed, () -> askAgain(method, original));
                }
            }
            return this;
        } catch (IOException | RuntimeException ex) {
            response.close();
            if (ex instanceof Fault fault) {
                throw ClientBodies.failure(fault);
            }
            throw ex;
        }
    }

    private ClientHttpResponse askAgain(HttpMethod method, DoubtfulBody.Request original) throws IOException {
        if (!method.equals(HttpMethod.GET)) {
            throw ResponseRestorer.doubt();
        }
        ClientHttpResponse again = original.send();
        replaceHeaders(again.getHeaders());
        return again;
    }

    private void replaceHeaders(HttpHeaders others) {
        headers.clear();
        headers.putAll(others);
    }

    static @Nullable CallResponse of(HttpInputMessage message) {
        return message.getHeaders() instanceof Headers headers ? headers.owner : null;
    }

    /** Says that the body is being read as records, and returns what the call knows of their schemas. */
    SchemaMemory claim() {
        claimed = true;
        return call == null ? SchemaMemory.NONE : call;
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

        Headers(CallResponse owner) {
            this.owner = owner;
        }
    }
}
