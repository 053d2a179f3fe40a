package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.registry.TopicRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads the keys or the values of one Kafka client. */
public final class MessageReader {
    private final MessageSettings settings;
    private final TopicRegistry registry;
    private final Limits limits;
    private final ValueReaders readers;
    private final OutageWait outage;

    /** The id that the registry last failed to answer for. */
    private volatile @Nullable Object awaited;

    public MessageReader(MessageSettings settings) {
        this.settings = settings;
        this.registry = settings.registry();
        this.limits = settings.codec.types().limits();
        this.readers = new ValueReaders(settings.codec, settings.choice);
        this.outage = new OutageWait(settings.backoff);
    }

    /** Throws only for a fault of the message itself. While the registry is away, it waits or takes back the poll. */
    public @Nullable Object read(@Nullable String topic, @Nullable Headers headers, byte[] message) {
        if (message.length > limits.maxBodySize()) {
            throw limits.bodyTooLarge(message.length + " bytes");
        }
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
                if (fault.getReason() != Reason.REGISTRY_UNAVAILABLE) {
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

    private @Nullable Object read(@Nullable String topic, Object id, byte[] message, int from) {
        String subject = settings.subject(topic, null);
        WriterSchema written = registry.schema(id, subject).schema();
        if (settings.subjectNeedsSchema()) {
            // As Confluent's client does: the record's name gives the subject, which may be in another context.
            subject = settings.subject(topic, written.schema());
            written = registry.schema(id, subject).schema();
        }
        if (!written.array()
                && written.item().schema().getType() == Schema.Type.BYTES
                && settings.choice.type() == null) {
            // Confluent's format leaves out the length of a value that is only bytes.
            return Arrays.copyOfRange(message, from, message.length);
        }
        WriterSchema latest = settings.useLatest && settings.choice.type() == null
                ? settings.latest(subject).schema()
                : written;
        if (latest.id().equals(written.id())) {
            return GenericValues.read(readers.of(latest), message, from, message.length, limits);
        }
        Bytes datum = conversion(written, latest).apply(Bytes.of(Arrays.copyOfRange(message, from, message.length)));
        return GenericValues.read(readers.of(latest), datum.array(), 0, datum.length(), limits);
    }

    private UnaryOperator<Bytes> conversion(WriterSchema written, WriterSchema latest) {
        return latest.item()
                .derive(
                        List.of(SchemaConversion.class, written.id()),
                        () -> SchemaConversion.between(
                                written.schema(), latest.schema(), false, settings.codec.types()));
    }
}
