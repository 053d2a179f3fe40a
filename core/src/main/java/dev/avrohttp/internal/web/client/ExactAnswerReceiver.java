package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Takes the framing off a call's answer in the exact form, and tells its route what that has gained. */
public final class ExactAnswerReceiver {
    private final ClientCall call;
    private final List<WriterSchema> offered;

    /** Whether the route has had a schema that the cache has dropped since. */
    private final boolean lostSchemas;

    ExactAnswerReceiver(ClientCall call, List<WriterSchema> offered, boolean lostSchemas) {
        this.call = call;
        this.offered = offered;
        this.lostSchemas = lostSchemas;
    }

    /** For the bytes of the answer, where Jackson would have streamed its JSON. */
    public MemoryAccount openIfSpare() {
        return call.context.budget().openIfSpare();
    }

    /** The account is charged for the answer's bytes, and not for what the caller gets. */
    public ReceivedExactBody unframe(HttpHeaders headers, Bytes wire, MemoryAccount account) {
        ReceivedExactBody body =
                call.context.exact().decode(headers, wire, Side.CLIENT, this::find, call.row(false), account);
        boolean bare = headers.getFirst(ExactHeaders.DATUM) != null;
        boolean projected = remember(body.datum().schema(), bare);
        body.checkReadersWith(call.readerCheck());
        body.onUse(quicker -> {
            // A first container says nothing yet. One for a schema that the cache has lost has cost more than JSON.
            if (bare || !quicker || lostSchemas) {
                call.route().answers.record(projected || (quicker && bare));
            }
        });
        return body;
    }

    /** Returns the JSON of an answer that the heap cannot spare the memory to hold. */
    public InputStream unframeArriving(HttpHeaders headers, InputStream wire) throws IOException {
        ExactFraming.Arriving body = call.context.exact().decodeArriving(headers, wire, this::find);
        remember(body.schema(), headers.getFirst(ExactHeaders.DATUM) != null);
        call.route().answers.record(false);
        call.row(false).stayedJson(JsonReason.MEMORY);
        return body.json();
    }

    /** Keeps a schema for the route, unless it is that of a projection. Returns whether it is. */
    private boolean remember(ExactSchema schema, boolean bare) {
        if (bare && offered(schema.id()) == null) {
            return true;
        }
        call.handshake.keepExactSchema(call.route(), schema.known());
        if (offered(schema.id()) == null) {
            call.context.listener().handshake(Side.CLIENT, false);
        }
        return false;
    }

    private @Nullable WriterSchema find(String id) {
        WriterSchema whole = offered(id);
        return whole != null ? whole : call.projectedSchema(id);
    }

    private @Nullable WriterSchema offered(String id) {
        for (WriterSchema schema : offered) {
            if (schema.id().equals(id)) {
                return schema;
            }
        }
        return null;
    }
}
