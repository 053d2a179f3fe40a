package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegisteredSchema;
import dev.avrohttp.internal.registry.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads the keys or the values of one Kafka client. */
public final class MessageReader {
    private final MessageSettings settings;
    private final CachedRegistry registry;
    private final Limits limits;
    private final ValueReaders readers;
    private final OutageWait outage;

    /** The id of the record that the consumer is held back at. */
    private volatile @Nullable Object awaited;

    public MessageReader(MessageSettings settings) {
        this.settings = settings;
        this.registry = settings.registry();
        this.limits = settings.codec.types().limits();
        this.readers = new ValueReaders(settings.codec, settings.choice);
        this.outage = new OutageWait(settings.backoff);
    }

    /** Throws only for a fault of the message itself. For any other it waits, or takes back the poll. */
    public @Nullable Object read(@Nullable String topic, @Nullable Headers headers, byte[] message) {
        Header header = headers != null && settings.readIdInHeader ? headers.lastHeader(settings.idHeader) : null;
        byte[] inHeader = header == null ? null : header.value();
        SchemaId id = SchemaId.read(inHeader == null ? message : inHeader);
        if (awaited != null && PollGuard.isTakenBack()) {
            return null;
        }
        while (true) {
            try {
                Object value = read(topic, id.value(), message, inHeader == null ? id.size() : 0);
                if (id.value().equals(awaited)) {
                    awaited = null;
                    outage.end();
                }
                return value;
            } catch (Fault fault) {
                if (isBadRecord(fault)) {
                    throw fault;
                }
                awaited = id.value();
                outage.pause(topic, fault);
                // An interceptor would see the records that are taken back, and could hide where the poll began.
                if (!settings.hasInterceptors && PollGuard.takeBack()) {
                    return null;
                }
            }
        }
    }

    /**
     * Decides between skipping and stopping, since error handlers skip a record when its deserializer throws. A record is bad
     * if its bytes are, if the registry knows no Avro schema with its id, or if it is not of a type that the consumer reads.
     */
    private static boolean isBadRecord(Fault fault) {
        return List.of(Reason.MALFORMED, Reason.UNKNOWN_SCHEMA, Reason.INCOMPATIBLE)
                .contains(fault.getReason());
    }

    private @Nullable Object read(@Nullable String topic, Object id, byte[] message, int from) {
        String subject = settings.subject(topic, null);
        RegisteredSchema entry = registry.entry(id, subject);
        if (settings.subjectNeedsSchema()) {
            // As Confluent's client does: the record's name gives the subject, which may be in another context.
            subject = settings.subject(topic, entry.schema().schema());
            entry = registry.entry(id, subject);
        }
        WriterSchema written = entry.usedTo(Rule.Use.READ).schema();
        if (message.length > limits.maxBodySize()) {
            throw limits.bodyTooLarge(message.length + " bytes");
        }
        if (!written.array()
                && written.item().schema().getType() == Schema.Type.BYTES
                && settings.choice.type() == null) {
            // Confluent's format leaves out the length of a value that is only bytes.
            return Arrays.copyOfRange(message, from, message.length);
        }
        BinaryInput in = new BinaryInput(message, from, message.length, limits);
        WriterSchema wanted = written;
        if (settings.useLatest) {
            RegisteredSchema latest = settings.latest(subject).usedTo(Rule.Use.READ);
            if (latest.id() != entry.id()) {
                registry.requireNoMigration(id, subject, latest);
            }
            wanted = settings.choice.type() == null ? latest.schema() : written;
        }
        if (!wanted.id().equals(written.id())) {
            Bytes datum = conversion(written, wanted).apply(in);
            checkEnd(in);
            in = new BinaryInput(datum.array(), 0, datum.length(), limits);
        }
        Object value = readers.of(wanted).read(in, limits.maxDepth());
        checkEnd(in);
        return value;
    }

    private void checkEnd(BinaryInput in) {
        if (settings.failOnTrailingData) {
            in.requireEnd();
        }
    }

    private Function<BinaryInput, Bytes> conversion(WriterSchema written, WriterSchema latest) {
        return latest.item()
                .derive(
                        List.of(SchemaConversion.class, written.id()),
                        () -> SchemaConversion.between(
                                written.schema(), latest.schema(), false, settings.codec.types()));
    }
}
