package dev.avrohttp.internal.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.InputBuffer;
import dev.avrohttp.internal.codec.container.JsonArrayReader;
import dev.avrohttp.internal.codec.container.JsonLinesReader;
import dev.avrohttp.internal.codec.container.RecordStreamDecoder;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonText;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A body that is read as a stream of records, whichever format, framing and coding it came in. It never waits for input. */
public final class StreamingBodyReader implements AutoCloseable {
    /** Enough to tell a container or a text encoding. */
    private static final int SIGNATURE = 4;

    private final BodyReader body;
    private final InputBuffer input;
    private final RecordClock clock = new RecordClock();
    private @Nullable RecordStreamDecoder decoder;

    /** The first bytes of a body with a content coding, until there are enough to start its decompressor. */
    private @Nullable ByteOutput start;

    private @Nullable Decompressor decompressor;
    private long wireSize;
    private boolean ended;
    private boolean reported;
    private boolean delivered;
    private volatile boolean closed;

    public StreamingBodyReader(BodyReader body) {
        this.body = body;
        this.input = new InputBuffer(body.account);
        this.start = body.coding.compression == null ? null : new ByteOutput(64);
    }

    /** Only after {@link #poll} has returned null. The array must not change until it does so again. */
    public void add(byte[] bytes, int length) {
        wireSize += length;
        try {
            if (start != null) {
                start.write(bytes, 0, length);
                if (start.size() >= Decompressor.START_SIZE) {
                    begin(start.bytes());
                }
            } else if (decompressor != null) {
                decompressor.add(bytes, 0, length);
            } else {
                input.add(bytes, length);
            }
        } catch (Fault fault) {
            throw failed(fault);
        }
    }

    private synchronized void begin(Bytes first) {
        start = null;
        BodyCompression compression = closed || first.length() == 0 ? null : body.compression(first);
        if (compression == null) {
            input.add(first.array(), first.length());
            return;
        }
        try {
            decompressor = compression.decompressor(first, body.account);
            decompressor.add(first.array(), 0, first.length());
        } catch (IOException ex) {
            throw compression.format().corrupt(ex);
        }
    }

    /** No more bytes will come. */
    public void end() {
        ended = true;
    }

    /** Reads from a stream that blocks. Only after {@link #poll} has returned null. */
    void fill(InputStream in, byte[] spare) {
        try {
            // Reactor's streams return only when they have all that was asked for, which would hold back a slow
            // writer's records.
            int missing = decoder != null
                    ? decoder.missing()
                    : input.size() < SIGNATURE ? SIGNATURE - input.size() : Integer.MAX_VALUE;
            if (start == null && decompressor == null) {
                wireSize += input.fill(in, missing);
                ended = input.isClosed();
                return;
            }
            int count = in.read(spare);
            if (count < 0) {
                end();
            } else {
                add(spare, count);
            }
        } catch (IOException ex) {
            throw failed(Fault.brokenOff(ex));
        } catch (Fault fault) {
            throw failed(fault);
        }
    }

    /** Whether a null from {@link #poll} is the end of the body. */
    boolean hasEnded() {
        return input.isClosed();
    }

    /** Moves more bytes into the buffer if there are any, or closes it at the end. Returns whether it changed. */
    private boolean advance() {
        if (ended && start != null) {
            begin(start.bytes());
        }
        if (decompressor != null && decompress(decompressor)) {
            return true;
        }
        boolean closing = ended && !input.isClosed();
        if (closing) {
            input.close();
        }
        return closing;
    }

    private synchronized boolean decompress(Decompressor source) {
        try {
            boolean more = !closed && !input.isClosed() && input.fill(source);
            if (!more && ended && !closed && !input.isClosed()) {
                source.requireEnd();
            }
            return more;
        } catch (IOException ex) {
            throw Objects.requireNonNull(body.coding.compression).format().corrupt(ex);
        }
    }

    /** Returns whether enough has arrived to know that the body suits the reader. */
    boolean open() {
        try {
            do {
                RecordStreamDecoder source = decoder();
                if (source != null) {
                    source.open();
                    if (source.isOpen()) {
                        return true;
                    }
                }
            } while (advance());
            return false;
        } catch (Fault fault) {
            throw failed(fault);
        }
    }

    /** Returns the next record; null if more bytes are needed, or if the body has ended whole. */
    public @Nullable Object poll() {
        clock.start();
        try {
            Object record;
            do {
                RecordStreamDecoder source = decoder();
                record = source == null
                        ? null
                        : body.target instanceof BodyType.Marked
                                ? body.account.decode(true, source::poll)
                                : source.poll();
            } while (record == null && advance());
            if (record == null) {
                input.trim();
            }
            delivered |= record != null;
            return record;
        } catch (Fault fault) {
            throw failed(fault);
        } finally {
            clock.stop();
        }
    }

    private @Nullable RecordStreamDecoder decoder() {
        if (decoder == null && (input.size() >= SIGNATURE || input.isClosed())) {
            decoder = choose(input.peek(SIGNATURE));
        }
        return decoder;
    }

    private @Nullable RecordStreamDecoder choose(Bytes first) {
        Limits limits = body.context.limits();
        if (body.format != Format.AVRO) {
            Function<Bytes, Object> parser = item -> body.parse(item, body.target.as(Kind.RECORD));
            if (Format.isLines(body.type)) {
                return new JsonLinesReader(input, limits, parser);
            }
            if (JsonText.charsetOf(first, body.type.getCharset()).equals(UTF_8)
                    && !BinaryFormat.looksLikeContainer(first)
                    && Compression.of(first) == Compression.NULL) {
                return new JsonArrayReader(input, limits, parser);
            }
        } else if (body.framing == Framing.CONTAINER
                || (body.framing == null && body.schema == null && BinaryFormat.looksLikeContainer(first))) {
            return body.context.binary().containerDecoder(input, body.target, body.memory);
        }
        // Anything else has no blocks, and is read whole.
        if (input.size() > limits.maxBodySize()) {
            throw limits.bodyTooLarge("more");
        }
        if (!input.isClosed()) {
            return null;
        }
        boolean single = body.framing == Framing.CONFLUENT || (body.schema != null && !body.schema.array());
        Object whole = body.parse(input.all(), body.target.as(single ? Kind.RECORD : Kind.LIST));
        Iterator<?> records = (single ? List.of(whole) : (List<?>) whole).iterator();
        return () -> records.hasNext() ? records.next() : null;
    }

    /** Whether the body ended before its first byte. */
    public boolean isEmpty() {
        return wireSize == 0;
    }

    boolean isClosed() {
        return closed;
    }

    synchronized Fault failed(Fault cause) {
        Fault fault = delivered && body.side == Side.SERVER ? cause.afterHandler() : cause;
        if (!reported) {
            reported = true;
            body.failed(fault);
        }
        return fault;
    }

    /** Frees the decompressor without reporting a body. */
    synchronized void discard() {
        reported = true;
        close();
    }

    /** Reports the body, as far as it was read. Any thread may call it. */
    @Override
    public synchronized void close() {
        if (!closed && decompressor != null) {
            decompressor.close();
        }
        closed = true;
        if (!reported) {
            reported = true;
            body.completed(null, wireSize, clock.nanos());
        }
    }
}
