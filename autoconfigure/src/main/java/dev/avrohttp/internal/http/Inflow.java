package dev.avrohttp.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.codec.BodyType.Kind;
import dev.avrohttp.internal.framing.BinaryFormat;
import dev.avrohttp.internal.framing.Compression;
import dev.avrohttp.internal.framing.Framing;
import dev.avrohttp.internal.framing.Inbox;
import dev.avrohttp.internal.framing.JsonArrayReader;
import dev.avrohttp.internal.framing.RecordFeed;
import dev.avrohttp.internal.json.JsonText;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A body that is read as a stream of records, whichever format and framing it came in. It never waits. */
public final class Inflow {
    private static final int SIGNATURE = 4;

    final Inbox inbox = new Inbox();
    long wireSize;

    private final Inbound body;
    private @Nullable RecordFeed feed;
    private final RecordClock clock = new RecordClock();
    private boolean reported;

    public Inflow(Inbound body) {
        this.body = body;
    }

    /** Only after {@link #poll} has returned null. */
    public void add(byte[] bytes) {
        wireSize += bytes.length;
        inbox.add(bytes);
    }

    /** No more bytes will come. */
    public void end() {
        inbox.close();
    }

    /** Returns whether enough has arrived to know that the body suits the reader. */
    boolean open() {
        try {
            RecordFeed source = feed();
            if (source != null) {
                source.open();
            }
            return source != null && source.isOpen();
        } catch (Fault fault) {
            throw failed(fault);
        }
    }

    /** Returns the next record; null if more bytes are needed, or if the body has ended whole. */
    public @Nullable Object poll() {
        clock.start();
        try {
            RecordFeed source = feed();
            return source == null ? null : source.poll();
        } catch (Fault fault) {
            throw failed(fault);
        } finally {
            clock.stop();
        }
    }

    private @Nullable RecordFeed feed() {
        if (feed == null && (inbox.size() >= SIGNATURE || inbox.isClosed())) {
            feed = choose(inbox.peek(SIGNATURE));
        }
        return feed;
    }

    private @Nullable RecordFeed choose(Bytes start) {
        Limits limits = body.protocol.limits();
        if (body.format != Format.AVRO) {
            if (JsonText.charsetOf(start, body.type.getCharset()).equals(UTF_8)
                    && !BinaryFormat.looksLikeContainer(start)
                    && Compression.of(start) == Compression.NULL) {
                return new JsonArrayReader(inbox, limits, item -> body.parse(item, body.target.as(Kind.RECORD)));
            }
        } else if (body.framing == Framing.CONTAINER
                || (body.framing == null && body.schema == null && BinaryFormat.looksLikeContainer(start))) {
            return body.protocol.binary().containerFeed(inbox, body.target, body.memory);
        }
        // Anything else has no blocks, and is read whole.
        if (inbox.size() > limits.maxBodySize()) {
            throw limits.bodyTooLarge("more");
        }
        if (!inbox.isClosed()) {
            return null;
        }
        boolean single = body.framing == Framing.CONFLUENT || (body.schema != null && !body.schema.array());
        Object whole = body.parse(inbox.peek(inbox.size()), body.target.as(single ? Kind.RECORD : Kind.LIST));
        Iterator<?> records = (single ? List.of(whole) : (List<?>) whole).iterator();
        return () -> records.hasNext() ? records.next() : null;
    }

    /** See {@link RecordFeed#missing}. */
    int missing() {
        return feed != null ? feed.missing() : inbox.size() < SIGNATURE ? SIGNATURE - inbox.size() : Integer.MAX_VALUE;
    }

    /** Whether the body ended before its first byte. */
    public boolean isEmpty() {
        return wireSize == 0;
    }

    synchronized Fault failed(Fault fault) {
        if (!reported) {
            reported = true;
            body.failed(fault);
        }
        return fault;
    }

    /** Reports the body, as far as it was read. */
    public synchronized void finish() {
        if (!reported) {
            reported = true;
            body.completed(null, wireSize, clock.nanos());
        }
    }
}
