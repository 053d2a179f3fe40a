package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.JsonArrayWriter;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A stream of records that is being written, piece by piece. */
public final class StreamingBodyWriter {
    private final BodyWriter body;
    private final RecordStreamEncoder encoder;
    private final RecordClock clock = new RecordClock();
    private long size;
    private long nanos;

    public StreamingBodyWriter(BodyWriter body, MemoryAccount account) {
        AvroHttpContext context = body.context();
        this.body = body;
        this.encoder = body.format() == Format.AVRO
                ? context.binary()
                        .containerEncoder(
                                body.declared(),
                                context.compresses(body.side()) || body.coding().compression != null,
                                body.projector(),
                                account)
                : new JsonArrayWriter(
                        context.types(),
                        body.declared(),
                        context.json(),
                        body.format().form(),
                        Format.isLines(body.type()),
                        account);
    }

    /** A stream has no content encoding: a container compresses its own blocks, each of which can be read as it comes. */
    public void describe(HttpHeaders headers) {
        headers.set(
                HttpHeaders.CONTENT_TYPE,
                body.format() == Format.AVRO
                        ? body.label(Parameters.FRAMING, Framing.CONTAINER.parameter())
                        : body.label());
        if (headers.getFirst(HttpHeaders.CONTENT_ENCODING) != null) {
            headers.remove(HttpHeaders.CONTENT_ENCODING);
        }
    }

    /** Adds a record, and returns whether a piece is full. */
    public boolean add(@Nullable Object record) {
        clock.start();
        try {
            return encoder.add(record);
        } catch (Fault fault) {
            throw body.failed(fault);
        } finally {
            clock.stop();
        }
    }

    /** Returns the bytes of the records so far. They are good until the next call. */
    public Bytes take(boolean last) {
        long start = System.nanoTime();
        Bytes piece = encoder.take(last);
        size += piece.length();
        nanos += System.nanoTime() - start;
        if (last) {
            body.context()
                    .completed(
                            body.row(),
                            body.metadata(ContentCoding.IDENTITY, encoder.type()),
                            null,
                            size,
                            nanos + clock.nanos());
        }
        return piece;
    }

    public boolean hasBegun() {
        return size > 0;
    }

    /** See {@link RecordStreamEncoder#abort}. */
    public Bytes abort() {
        return encoder.abort();
    }

    /** Writes all of a stream, and closes it. The sink hears nothing until the first piece is whole. */
    public void write(Stream<?> records, Sink sink) throws IOException {
        try (records) {
            // Unlike an iterator, this does not collect the inner streams of a flatMap.
            records.sequential().forEachOrdered(record -> {
                if (add(record)) {
                    try {
                        sink.write(take(false));
                    } catch (IOException ex) {
                        throw new SinkFailure(ex);
                    }
                }
            });
        } catch (SinkFailure ex) {
            throw ex.failure;
        } catch (RuntimeException | Error ex) {
            sink.failing(ex);
            try {
                if (hasBegun()) {
                    sink.write(abort());
                }
            } catch (IOException second) {
                ex.addSuppressed(second);
            }
            throw ex;
        }
        sink.write(take(true));
    }

    /** Sends a piece on its way. */
    public interface Sink {
        void write(Bytes piece) throws IOException;

        /** Is told of a failure before the reader is, whose answer may come at once. */
        default void failing(Throwable cause) {}
    }

    private static final class SinkFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final IOException failure;

        SinkFailure(IOException failure) {
            super(failure);
            this.failure = failure;
        }
    }
}
