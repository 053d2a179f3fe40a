package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.ExactInputStream;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.client.ClientCall;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.StreamUtils;

/** An answer in the exact form. It is held whole if the heap can spare that, and otherwise goes to Jackson as JSON, piece by piece. */
final class ExactAnswerStream extends ExactInputStream {
    private final InputStream in;
    private final HttpHeaders headers;
    private final ClientCall call;
    private final MemoryAccount account;
    private @Nullable InputStream pieces;

    ExactAnswerStream(InputStream in, ClientHttpResponse response, ClientCall call) {
        this.in = in;
        this.headers = response.getHeaders();
        this.call = call;
        this.account = call.exactAnswer().openIfSpare();
    }

    @Override
    protected InputStream wire() {
        return in;
    }

    @Override
    protected @Nullable ReceivedExactBody unframe(InputStream wire) throws IOException {
        Limits limits = call.limits();
        try {
            Bytes start = Bytes.readIfSpare(
                    wire, headers.getContentLength(), limits.maxBodySize(), () -> limits.bodyTooLarge("more"), account);
            ReceivedExactBody whole = account.hasRefused() ? null : unframeIfSpare(start);
            if (whole == null) {
                account.releaseTo(start.array().length);
                pieces = call.exactAnswer()
                        .unframeArriving(
                                headers, new SequenceInputStream(start.stream(), StreamUtils.nonClosing(wire)));
                arrive(pieces);
            }
            return whole;
        } finally {
            account.closeWith(this);
        }
    }

    private @Nullable ReceivedExactBody unframeIfSpare(Bytes wire) {
        try {
            return call.exactAnswer().unframe(headers, wire, account);
        } catch (Fault fault) {
            if (account.hasRefused()) {
                return null;
            }
            throw fault;
        }
    }

    /** Gives back the memory, and any decompressor. The connection is the response's to close. */
    void free() {
        account.close();
        try {
            if (pieces != null) {
                pieces.close();
            }
        } catch (IOException ex) {
            // Nothing below it closes a stream.
        }
    }

    @Override
    public void close() throws IOException {
        free();
        in.close();
    }
}
