package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.DecompressingInputStream;
import dev.avrohttp.internal.web.body.ExactInputStream;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.ResponseRestorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;

/** An answer as it would have been without the handshake. Its body is read when the application reads it, and fails only then. */
public final class RestoredResponse implements ClientHttpResponse {
    private final ClientHttpResponse response;
    private final HttpHeaders headers;
    private final Opener opener;
    private @Nullable InputStream body;
    private boolean buffered;

    /** Makes the body from the response's own, each time that the application may read it from the start. */
    private interface Opener {
        InputStream open(InputStream wire) throws IOException;
    }

    private RestoredResponse(ClientHttpResponse response, HttpHeaders headers, Opener opener) {
        this.response = response;
        this.headers = headers;
        this.opener = opener;
    }

    /** Shows an answer to its call, below the interceptors. Returns what they are to see. */
    @SuppressWarnings("ReferenceEquality")
    public static ClientHttpResponse receive(ClientHttpResponse wire, HttpMethod method, ClientCall call)
            throws IOException {
        try {
            HttpStatusCode status = wire.getStatusCode();
            HttpHeaders headers = wire.getHeaders();
            byte[] refusal = call.needsBody(status, headers) ? wire.getBody().readAllBytes() : null;
            call.receive(status, headers, refusal);
            HttpHeaders shown = call.withoutHopHeaders(headers);
            if (call.isExact(headers)) {
                return new RestoredResponse(wire, shown, in -> new ExactAnswerStream(in, wire, call));
            }
            ClientHttpResponse response = refusal == null && shown == headers
                    ? wire
                    : new RestoredResponse(wire, shown, in -> refusal == null ? in : new ByteArrayInputStream(refusal));
            return call.standsInForJson() ? restore(response, method, call) : response;
        } catch (IOException | RuntimeException ex) {
            wire.close();
            throw ex;
        }
    }

    /** Does above the interceptors what {@link #receive} has left. */
    public static ClientHttpResponse finish(ClientHttpResponse response, HttpMethod method, ClientCall call)
            throws IOException {
        return call.standsInForJson() ? response : restore(response, method, call);
    }

    /** See {@link ResponseRestorer}. */
    private static ClientHttpResponse restore(ClientHttpResponse response, HttpMethod method, ClientCall call)
            throws IOException {
        ResponseRestorer restorer = ResponseRestorer.of(call, method, response.getStatusCode(), response.getHeaders());
        if (restorer == null) {
            return response;
        }
        if (!restorer.isWhole()) {
            return new RestoredResponse(
                    response,
                    restorer.decompressedHeaders(),
                    in -> new DecompressingInputStream(in, restorer.coding()));
        }
        // The headers that a container stands for depend on its bytes, so those are read at once. A failure waits for
        // the reader.
        Limits limits = call.limits();
        LateFailure in = new LateFailure(response.getBody());
        try {
            Bytes wire = Bytes.read(
                    in,
                    response.getHeaders().getContentLength(),
                    limits.maxBodySize(),
                    () -> limits.bodyTooLarge("more"),
                    MemoryAccount.NONE);
            if (in.hasFailed()) {
                return new RestoredResponse(response, response.getHeaders(), unused -> in.replay(wire));
            }
            ResponseRestorer.Restored restored = restorer.restore(wire, false);
            return new RestoredResponse(response, restored.headers(), unused -> restored.body().stream());
        } catch (Fault fault) {
            response.close();
            throw ClientBodyConverter.failure(fault);
        }
    }

    /** A response that has been buffered gives each caller all of its body, and so does this one then. */
    @Override
    public InputStream getBody() throws IOException {
        if (body == null || (buffered && !(body instanceof ExactInputStream exact && exact.isUnread()))) {
            free();
            InputStream wire = response.getBody();
            buffered = wire instanceof ByteArrayInputStream;
            body = opener.open(wire);
        }
        return body;
    }

    private void free() {
        if (body instanceof DecompressingInputStream decompressing) {
            decompressing.free();
        } else if (body instanceof ExactAnswerStream exact) {
            exact.free();
        }
    }

    @Override
    public void close() {
        free();
        response.close();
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
    public HttpHeaders getHeaders() {
        return headers;
    }
}
