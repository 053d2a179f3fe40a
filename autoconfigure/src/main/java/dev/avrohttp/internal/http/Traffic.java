package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Fault;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Is told of each body. An implementation is quick, and throws nothing. */
public interface Traffic {
    /** {@code value} is a record or a list, and none for a stream. {@code size} counts the bytes on the wire. */
    default void completed(Transfer transfer, @Nullable Object value, long size, long nanos) {}

    default void failed(Transfer transfer, Fault fault) {}

    /** A container was asked for, or sent, because the reader did not know a schema. */
    default void handshake(Side side, boolean request) {}

    static Traffic all(List<Traffic> listeners) {
        return new Traffic() {
            @Override
            public void completed(Transfer transfer, @Nullable Object value, long size, long nanos) {
                for (Traffic listener : listeners) {
                    listener.completed(transfer, value, size, nanos);
                }
            }

            @Override
            public void failed(Transfer transfer, Fault fault) {
                listeners.forEach(listener -> listener.failed(transfer, fault));
            }

            @Override
            public void handshake(Side side, boolean request) {
                listeners.forEach(listener -> listener.handshake(side, request));
            }
        };
    }
}
