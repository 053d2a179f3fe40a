package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.support.Fault;
import org.jspecify.annotations.Nullable;

/** Is told of each body. An implementation is quick, and throws nothing. */
public interface BodyListener {
    /** {@code value} is a record or a list, and none for a stream. {@code size} counts the bytes on the wire. */
    default void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {}

    default void failed(BodyMetadata metadata, Fault fault) {}

    /** A container was asked for, or sent, because the reader did not know a schema. */
    default void handshake(Side side, boolean request) {}

    /** The self-check has found that a type's exact form differs from Jackson's JSON. The path holds no value. */
    default void differed(Side side, String record, String path) {}

    static BodyListener both(BodyListener first, BodyListener second) {
        return new BodyListener() {
            @Override
            public void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
                first.completed(metadata, value, size, nanos);
                second.completed(metadata, value, size, nanos);
            }

            @Override
            public void failed(BodyMetadata metadata, Fault fault) {
                first.failed(metadata, fault);
                second.failed(metadata, fault);
            }

            @Override
            public void handshake(Side side, boolean request) {
                first.handshake(side, request);
                second.handshake(side, request);
            }

            @Override
            public void differed(Side side, String record, String path) {
                first.differed(side, record, path);
                second.differed(side, record, path);
            }
        };
    }
}
