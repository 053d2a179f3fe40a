package dev.avrohttp.internal.framing;

import dev.avrohttp.internal.schema.KnownSchema;
import dev.avrohttp.internal.schema.WriterSchema;
import org.jspecify.annotations.Nullable;

/** The ids of Confluent's framing. Either call may wait for the network. */
public interface SchemaRegistry {

    WriterSchema schema(int id);

    /** Returns a schema's id under a subject; with none given, under the one that is configured for it. */
    int id(KnownSchema schema, @Nullable String subject);

    /** Thrown in place of waiting on a thread that must not. The caller tries again on another. */
    final class WouldBlock extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public WouldBlock() {
            super("A registry look-up cannot run on an event loop", null, false, false);
        }
    }
}
