package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Pulls the records of a body out of a stream that blocks. */
public final class BlockingInflow implements AutoCloseable {
    private final Inbound body;
    private final Inflow flow;
    private final Wire wire;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable InputStream expanded;
    private @Nullable Fault failure;
    private boolean ended;

    /** It never closes {@code in}. */
    public BlockingInflow(Inbound body, InputStream in) {
        this.body = body;
        this.flow = new Inflow(body);
        this.wire = new Wire(in);
    }

    /**
     * Checks the headers and the body's schema at once, and the records as they are taken. {@code release} runs when the
     * body ends or fails, and when the stream is closed.
     */
    public static Stream<Object> stream(
            Inbound body, InputStream in, Function<Fault, RuntimeException> translation, Runnable release)
            throws IOException {
        BlockingInflow records = new BlockingInflow(body, in);
        Runnable close = () -> {
            records.close();
            release.run();
        };
        try {
            body.checkOrDrain(in);
            while (!records.flow.open()) {
                records.fill();
            }
        } catch (IOException | RuntimeException ex) {
            records.free();
            release.run();
            throw ex;
        }
        Spliterator<Object> items =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    @Override
                    public boolean tryAdvance(Consumer<? super Object> action) {
                        Object record;
                        try {
                            record = records.next();
                        } catch (Fault fault) {
                            close.run();
                            throw translation.apply(fault);
                        }
                        if (record == null) {
                            close.run();
                            return false;
                        }
                        action.accept(record);
                        return true;
                    }
                };
        return StreamSupport.stream(items, false).onClose(close);
    }

    /** Returns null at the end. A fault is thrown again on every later call, so that it never passes for the end. */
    public @Nullable Object next() {
        if (failure != null) {
            throw failure;
        }
        if (ended) {
            return null;
        }
        if (closed.get()) {
            throw new IllegalStateException("The stream of records was closed before its end");
        }
        try {
            Object record = flow.poll();
            while (record == null && !flow.inbox.isClosed()) {
                fill();
                record = flow.poll();
            }
            ended = record == null;
            return record;
        } catch (Fault fault) {
            failure = fault;
            throw fault;
        }
    }

    private void fill() {
        try {
            InputStream source = expanded;
            if (source == null) {
                source = body.isCompressed() ? expand() : wire;
                expanded = source;
            }
            // Reactor's streams return only when they have all that was asked for, which would hold back a slow
            // writer's records.
            flow.inbox.fill(source, flow.missing());
        } catch (IOException ex) {
            throw flow.failed(wire.broken ? Fault.brokenOff(ex) : body.coding.compression.corrupt(ex));
        }
    }

    private InputStream expand() throws IOException {
        PushbackInputStream in = new PushbackInputStream(wire, 4);
        byte[] start = in.readNBytes(4);
        in.unread(start);
        return body.isEncoded(Bytes.of(start)) ? body.coding.compression.expanding(in, body.protocol.limits()) : in;
    }

    @Override
    public void close() {
        if (free()) {
            flow.finish();
        }
    }

    private boolean free() {
        boolean first = !closed.getAndSet(true);
        InputStream source = expanded;
        try {
            if (first && source != null) {
                source.close();
            }
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        return first;
    }

    /** Counts the bytes, and tells a failure of the transport from one of the decompressor. */
    private final class Wire extends InputStream {
        private final InputStream in;
        private boolean broken;

        Wire(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
            broken = true;
            int count = in.read(bytes, from, length);
            broken = false;
            flow.wireSize += Math.max(count, 0);
            return count;
        }
    }
}
