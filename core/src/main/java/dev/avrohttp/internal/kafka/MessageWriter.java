package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.codec.type.ResolvedBody;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegisteredSchema;
import dev.avrohttp.internal.registry.Rule;
import dev.avrohttp.internal.registry.Subjects;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Writes the keys or the values of one Kafka client. */
public final class MessageWriter {
    private final MessageSettings settings;
    private final CachedRegistry registry;
    private final RecordTypeCache types;

    /** Whether the settings choose the schema to write, rather than the value. */
    private final boolean prescribed;

    private final BoundedCache<Schema, WriterSchema> valueSchemas = BoundedCache.ofSize(256);
    private final BoundedCache<Object, Function<BinaryInput, Bytes>> conversions = BoundedCache.ofSize(256);

    public MessageWriter(MessageSettings settings) {
        this.settings = settings;
        this.registry = settings.registry();
        this.types = settings.codec.types();
        boolean asked = settings.useLatest || settings.useId >= 0;
        this.prescribed = asked && !settings.registration.register();
        if (asked && !prescribed) {
            LoggerFactory.getLogger(MessageWriter.class)
                    .warn(
                            "The Kafka property auto.register.schemas=true overrides use.latest.version and use.schema.id, as it does in Confluent's serializer.");
        }
    }

    public byte[] write(@Nullable String topic, @Nullable Headers headers, Object value) {
        for (int failures = 0; ; failures++) {
            try {
                return ValueSchemas.isRecords(value) ? records(topic, headers, value) : other(topic, headers, value);
            } catch (Fault fault) {
                if (fault.getReason() != Reason.REGISTRY_UNAVAILABLE || failures >= settings.backoff.maxRetries()) {
                    throw fault;
                }
            }
            try {
                settings.backoff.pause(failures);
            } catch (InterruptedException ex) {
                throw new InterruptException(ex);
            }
        }
    }

    private byte[] records(@Nullable String topic, @Nullable Headers headers, Object value) {
        ResolvedBody body = types.resolve(value, BodyType.of(null));
        WriterSchema own = Objects.requireNonNull(body.schema());
        RegisteredSchema target = target(topic, own);
        Bytes datum = settings.codec.binary().datum(body);
        return frame(
                target,
                headers,
                own.id().equals(target.schema().id())
                        ? datum
                        : conversion(own, target)
                                .apply(new BinaryInput(datum.array(), 0, datum.length(), types.limits())));
    }

    private Function<BinaryInput, Bytes> conversion(WriterSchema own, RegisteredSchema target) {
        Object key = List.of(own.id(), target.schema().item());
        Function<BinaryInput, Bytes> conversion = conversions.get(key);
        if (conversion == null) {
            conversion = SchemaConversion.between(own.schema(), target.schema().schema(), settings.strict, types);
            conversions.put(key, conversion);
        }
        return conversion;
    }

    private byte[] other(@Nullable String topic, @Nullable Headers headers, Object value) {
        RegisteredSchema target = prescribed && !settings.subjectNeedsSchema()
                ? prescribed(subject(topic, null))
                : target(topic, schemaOf(value));
        Schema schema = target.schema().schema();
        Object datum = value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value;
        if (schema.getType() == Schema.Type.BYTES && datum instanceof ByteBuffer buffer) {
            // Confluent's format leaves out the length of a value that is only bytes.
            return frame(target, headers, Bytes.of(LogicalValues.bytesOf(buffer)));
        }
        if (schema.getType() == Schema.Type.BYTES) {
            throw Fault.mismatch("bytes", value);
        }
        return frame(
                target,
                headers,
                target.schema()
                        .item()
                        .derive(GenericValues.class, () -> new GenericValues(schema, types))
                        .write(datum));
    }

    private WriterSchema schemaOf(Object value) {
        Schema schema = ValueSchemas.of(value);
        WriterSchema known = valueSchemas.get(schema);
        if (known == null) {
            known = WriterSchema.of(schema, KnownSchema.Origin.GENERIC);
            valueSchemas.put(schema, known);
        }
        return known;
    }

    private RegisteredSchema target(@Nullable String topic, WriterSchema own) {
        String subject = subject(topic, settings.subjectNeedsSchema() ? own.schema() : null);
        return prescribed
                ? prescribed(subject)
                : registry.find(own, subject, settings.registration).usedTo(Rule.Use.WRITE);
    }

    private String subject(@Nullable String topic, @Nullable Schema schema) {
        if (schema != null && !Matching.isNamed(schema)) {
            throw Fault.stating(
                    Reason.UNWRITABLE,
                    "The subject is named after the record, but the value is of the type "
                            + schema.getType().getName() + ", which has no name.");
        }
        String subject = settings.subject(topic, schema);
        if (subject.equals(Subjects.context(subject))) {
            throw Fault.stating(Reason.UNWRITABLE, "The subject is named after the topic, but no topic was given.");
        }
        return subject;
    }

    private RegisteredSchema prescribed(String subject) {
        return (settings.useId >= 0 ? registry.entry(settings.useId, subject) : settings.latest(subject))
                .usedTo(Rule.Use.WRITE);
    }

    private byte[] frame(RegisteredSchema target, @Nullable Headers headers, Bytes datum) {
        Header present = headers == null ? null : headers.lastHeader(settings.idHeader);
        if (settings.writeIdInHeader) {
            if (headers == null || target.guid() == null) {
                throw Fault.stating(
                        Reason.UNWRITABLE,
                        "HeaderSchemaIdSerializer needs a record with headers, and a registry that gives each schema a GUID.");
            }
            byte[] guid = SchemaId.of(target.guid());
            // The headers of a record that is sent a second time are read-only.
            if (present == null || !Arrays.equals(present.value(), guid)) {
                headers.remove(settings.idHeader).add(settings.idHeader, guid);
            }
            return datum.toArray();
        }
        if (headers != null && present != null) {
            // It came with a record that is being forwarded, and readers would believe it over the prefix.
            headers.remove(settings.idHeader);
        }
        byte[] prefix = SchemaId.of(target.id());
        byte[] message = Arrays.copyOf(prefix, prefix.length + datum.length());
        System.arraycopy(datum.array(), 0, message, prefix.length, datum.length());
        return message;
    }
}
