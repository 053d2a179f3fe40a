package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.server.ExactAnswer;
import dev.avrohttp.internal.web.server.ExactExchange;
import dev.avrohttp.internal.web.server.Problem;
import dev.avrohttp.internal.web.server.ServerExchange;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * The response of an {@link ExactExchange}. A servlet has no hook for the moment before the headers are sent, so this puts the library's
 * back after each change that could have lost them. Once the client is to send the request again, it drops whatever the application answers.
 */
final class ExactResponse extends HttpServletResponseWrapper {
    private final ServerExchange wire;
    private final ExactExchange exchange;
    private @Nullable ExactAnswer answer;

    ExactResponse(HttpServletResponse response, ServerExchange wire, ExactExchange exchange) {
        super(response);
        this.wire = wire;
        this.exchange = exchange;
    }

    /**
     * Writes an answer whose JSON label has been set.
     *
     * @param outermost the response as Spring MVC has it, whose wrappers are binary-safe
     */
    void write(ExactAnswer exact, HttpServletResponse outermost, OutputStream out) throws IOException {
        if (isCommitted() || !ExactHeaders.isPlainJson(getContentType())) {
            // A wrapper has given it another label.
            exact.datum().json().transferTo(out);
            return;
        }
        EncodedBody encoded = exact.encoded();
        if (encoded.coding().compression != null) {
            outermost.setHeader(encoded.coding().header, encoded.coding().name);
        }
        // With a length, the container would commit a short answer at once. Filters can still add headers to short
        // JSON.
        if (encoded.bytes().length() > getBufferSize()) {
            outermost.setContentLength(encoded.bytes().length());
        }
        if (encoded.datumId() != null) {
            wire.setResponseHeader(ExactHeaders.DATUM, encoded.datumId());
        }
        answer = exact;
        exact.label(wire, getContentType());
        encoded.writeTo(out);
    }

    /** Drops an answer in the exact form that has not been committed, so that what comes in its place is not taken for one. */
    void takeAnswerBack() {
        ExactAnswer exact = answer;
        if (exact != null && !isCommitted()) {
            answer = null;
            super.resetBuffer();
            super.setContentType(MediaType.APPLICATION_JSON_VALUE);
            wire.setResponseHeader(ExactHeaders.DATUM, null);
            if (exact.encoded().coding().compression != null) {
                wire.setResponseHeader(exact.encoded().coding().header, null);
            }
        }
    }

    /** Sets the header that says what has become of the request's body. */
    void restoreHeaders() {
        Problem refusal = exchange.refusal();
        String word = exchange.word();
        if (refusal != null) {
            super.setStatus(refusal.status().value());
            refusal.exception().getHeaders().forEach((name, values) -> wire.setResponseHeader(name, values.get(0)));
        } else if (word != null) {
            wire.setResponseHeader(ExactHeaders.REQUEST, word);
        }
    }

    void send(Problem refusal) throws IOException {
        super.reset();
        ProblemResolver.render(refusal, (HttpServletResponse) getResponse());
    }

    private boolean isRefused() {
        return exchange.refusal() != null;
    }

    /** Returns whether the application may answer with a status. */
    private boolean allows(int status) {
        exchange.answering(status);
        return !isRefused();
    }

    @Override
    public void setStatus(int status) {
        if (allows(status)) {
            super.setStatus(status);
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        if (allows(status)) {
            takeAnswerBack();
            super.sendError(status);
        }
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        if (allows(status)) {
            takeAnswerBack();
            super.sendError(status, message);
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        if (!isRefused()) {
            takeAnswerBack();
            super.sendRedirect(location);
        }
    }

    @Override
    public void reset() {
        super.reset();
        answer = null;
        restoreHeaders();
    }

    @Override
    public void resetBuffer() {
        super.resetBuffer();
        takeAnswerBack();
    }

    @Override
    public void setContentType(String type) {
        super.setContentType(type);
        keepLabel();
    }

    @Override
    public void setHeader(String name, String value) {
        super.setHeader(name, value);
        keepLabel();
    }

    @Override
    public void addHeader(String name, String value) {
        super.addHeader(name, value);
        keepLabel();
    }

    private void keepLabel() {
        exchange.restoreVary();
        if (answer != null) {
            answer.label(wire, getContentType());
        }
    }

    private static boolean belongsToHop(String name) {
        return name.equalsIgnoreCase(ExactHeaders.REQUEST) || name.equalsIgnoreCase(ExactHeaders.DATUM);
    }

    @Override
    public Collection<String> getHeaderNames() {
        return super.getHeaderNames().stream()
                .filter(name -> !belongsToHop(name))
                .toList();
    }

    @Override
    public void flushBuffer() throws IOException {
        if (!isRefused()) {
            super.flushBuffer();
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        return isRefused() ? new Dropped() : super.getOutputStream();
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        return isRefused() ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
    }

    private static final class Dropped extends ServletOutputStream {
        @Override
        public void write(int value) {}

        @Override
        public void write(byte[] bytes, int from, int length) {}

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {}
    }
}
