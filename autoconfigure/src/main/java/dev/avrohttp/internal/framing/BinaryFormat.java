package dev.avrohttp.internal.framing;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.ByteOutput;
import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.BinaryInput;
import dev.avrohttp.internal.binary.BinaryOutput;
import dev.avrohttp.internal.binary.DatumSource;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.Outgoing;
import dev.avrohttp.internal.codec.RecordType;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.schema.WriterSchema;
import dev.avrohttp.internal.shape.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes whole binary bodies in every framing. */
public final class BinaryFormat {

    private static final int[] SINGLE_OBJECT = {0xC3, 0x01};
    public static final int SINGLE_OBJECT_SIZE = 10;
    public static final int CONFLUENT_SIZE = 5;

    private final RecordTypes types;
    private final Limits limits;
    private final Compression codec;
    private final @Nullable SchemaRegistry registry;

    /** {@code codec} is that of the containers that are written. */
    public BinaryFormat(RecordTypes types, Compression codec, @Nullable SchemaRegistry registry) {
        this.types = types;
        this.limits = types.limits();
        this.codec = codec;
        this.registry = registry;
    }

    public boolean supports(Framing framing) {
        return framing != Framing.CONFLUENT || registry != null;
    }

    public static boolean looksLikeContainer(Bytes start) {
        return start.startsWith(ContainerHeader.MAGIC);
    }

    public static boolean looksLikeSingleObject(Bytes start) {
        return start.startsWith(SINGLE_OBJECT);
    }

    public RecordFeed containerFeed(Inbox inbox, BodyType target, SchemaMemory memory) {
        return new ContainerReader(inbox, types, target, memory);
    }

    public RecordSpool containerSpool(BodyType declared, boolean compress) {
        return new ContainerWriter(
                types, declared, compress && codec == Compression.NULL ? Compression.DEFLATE : codec);
    }

    /** Reads a record or a list. With neither a framing nor a schema, the bytes decide. */
    public Object read(
            Bytes body,
            BodyType target,
            @Nullable Framing framing,
            @Nullable WriterSchema schema,
            SchemaMemory memory) {
        try {
            if (framing == null || framing == Framing.BARE) {
                return schema == null ? unlabelled(body, target, memory) : datum(body, 0, target, schema);
            }
            if (framing == Framing.CONTAINER) {
                return all(containerFeed(new Inbox(body), target, memory), target);
            }
            return framing == Framing.CONFLUENT
                    ? datum(body, CONFLUENT_SIZE, target, confluentSchema(body))
                    : datum(body, SINGLE_OBJECT_SIZE, target, singleObjectSchema(body));
        } catch (Fault fault) {
            throw Lookalikes.explain(fault, body, framing, schema != null);
        }
    }

    private Object unlabelled(Bytes body, BodyType target, SchemaMemory memory) {
        if (looksLikeContainer(body)) {
            ContainerReader container = new ContainerReader(new Inbox(body), types, target, memory);
            try {
                return all(container, target);
            } catch (Fault fault) {
                if (container.hasHeader()) {
                    throw fault;
                }
                // A datum can begin with the same four bytes.
                try {
                    return inOwnSchema(body, target);
                } catch (Fault alsoNoDatum) {
                    throw fault;
                }
            }
        }
        if (body.startsWith(SINGLE_OBJECT) && body.length() >= SINGLE_OBJECT_SIZE) {
            types.declared(target);
            WriterSchema schema = types.catalog().find(fingerprint(body));
            if (schema != null) {
                return datum(body, SINGLE_OBJECT_SIZE, target, schema);
            }
        }
        return inOwnSchema(body, target);
    }

    private Object inOwnSchema(Bytes body, BodyType target) {
        RecordType type = types.declared(target);
        boolean list = target.kind() != BodyType.Kind.RECORD;
        if (type != null) {
            try {
                return datum(body, 0, target, new WriterSchema(type.schema(), list));
            } catch (Fault fault) {
                throw fault.getReason() == Reason.MALFORMED ? fault.ofAnotherVersion() : fault;
            }
        }
        if (list && body.length() == 1 && body.startsWith(0)) {
            return new ArrayList<>();
        }
        throw schemaless();
    }

    public static Fault schemaless() {
        return Fault.of(Reason.UNKNOWN_SCHEMA, "a schema, which a generic record cannot be read without,", "none")
                .hint("Send the data as a container.");
    }

    private Object datum(Bytes body, int from, BodyType target, WriterSchema schema) {
        boolean list = target.kind() != BodyType.Kind.RECORD;
        if (schema.array() != list) {
            throw Fault.incompatible(
                    list ? "an array of records" : "one record",
                    Shape.describe(schema.schema()) + " in the writer's schema");
        }
        DatumSource reader = types.reader(target, schema.item());
        BinaryInput in = new BinaryInput(body.array(), from, body.length(), limits);
        Object value = list ? list(in, reader) : reader.read(in, limits.maxDepth());
        in.requireEnd();
        return Objects.requireNonNull(value);
    }

    private Object list(BinaryInput in, DatumSource reader) {
        int depth = in.descend(limits.maxDepth());
        int minSize = reader.minSize();
        int count = in.readBlock(minSize);
        List<@Nullable Object> records = new ArrayList<>(Math.min(count, in.remaining()));
        for (; count > 0; count = in.readBlock(minSize)) {
            try {
                for (int i = 0; i < count; i++) {
                    records.add(reader.read(in, depth));
                }
            } catch (Fault fault) {
                throw fault.inItem(records.size());
            }
        }
        return records;
    }

    private static Object all(RecordFeed container, BodyType target) {
        if (target.kind() == BodyType.Kind.RECORD) {
            Object record = container.poll();
            if (record == null || container.poll() != null) {
                throw Fault.malformed("exactly one record in the container", record == null ? "none" : "more");
            }
            return record;
        }
        List<Object> records = new ArrayList<>();
        for (Object record = container.poll(); record != null; record = container.poll()) {
            records.add(record);
        }
        return records;
    }

    private static long fingerprint(Bytes body) {
        return ByteBuffer.wrap(body.array()).order(ByteOrder.LITTLE_ENDIAN).getLong(SINGLE_OBJECT.length);
    }

    public WriterSchema singleObjectSchema(Bytes body) {
        if (!body.startsWith(SINGLE_OBJECT) || body.length() < SINGLE_OBJECT_SIZE) {
            throw Fault.malformed("single-object encoding, which starts with C3 01 and a fingerprint,", "other bytes");
        }
        WriterSchema schema = types.catalog().find(fingerprint(body));
        if (schema == null) {
            throw Fault.of(
                            Reason.UNKNOWN_SCHEMA,
                            "the fingerprint of a known schema",
                            HexFormat.of().formatHex(body.array(), 2, SINGLE_OBJECT_SIZE))
                    .hint("Send the data as a container.");
        }
        return schema;
    }

    public WriterSchema confluentSchema(Bytes body) {
        SchemaRegistry ids = registry();
        if (!body.startsWith(0) || body.length() < CONFLUENT_SIZE) {
            throw Fault.malformed("Confluent's framing, which starts with a zero byte and a schema id,", "other bytes");
        }
        return ids.schema(ByteBuffer.wrap(body.array()).getInt(1));
    }

    private SchemaRegistry registry() {
        if (registry == null) {
            throw Fault.unsupported("a framing that needs no schema registry", "confluent")
                    .hint("The property avro.http.registry.url sets one.");
        }
        return registry;
    }

    /** {@code subject} is for Confluent's framing, where none means the configured one. */
    public Bytes write(Outgoing body, Framing framing, @Nullable String subject) {
        if (framing == Framing.CONTAINER) {
            return container(body);
        }
        RecordType type = body.type();
        BinaryOutput out = new BinaryOutput(type == null ? 1 : type.sizeHint(false, body.list()), limits);
        if (framing != Framing.BARE) {
            out.write(prefix(body, framing, subject));
        }
        if (body.list()) {
            writeList(body, out);
        } else {
            body.requireType().writer().write(body.value(), out, limits.maxDepth());
        }
        if (type != null) {
            type.noteSize(false, body.list(), out.demand());
        }
        return out.bytes();
    }

    private void writeList(Outgoing body, BinaryOutput out) {
        int index = 0;
        out.beginItems(body.records().size());
        try {
            for (Object record : body.records()) {
                body.requireType().writer().write(record, out, limits.maxDepth() - 1);
                index++;
            }
        } catch (Fault fault) {
            throw fault.inItem(index);
        }
        out.endItems(index, index);
    }

    private byte[] prefix(Outgoing body, Framing framing, @Nullable String subject) {
        WriterSchema schema = body.schema();
        if (schema == null || (framing == Framing.CONFLUENT && body.list())) {
            throw Fault.of(Reason.UNWRITABLE, "one record for the framing " + framing.parameter(), "a list");
        }
        return framing == Framing.CONFLUENT
                ? ByteBuffer.allocate(CONFLUENT_SIZE)
                        .putInt(1, registry().id(schema.item(), subject))
                        .array()
                : ByteBuffer.allocate(SINGLE_OBJECT_SIZE)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put((byte) SINGLE_OBJECT[0])
                        .put((byte) SINGLE_OBJECT[1])
                        .putLong(schema.fingerprint())
                        .array();
    }

    private Bytes container(Outgoing body) {
        RecordSpool spool = containerSpool(
                BodyType.of(body.type() == null ? null : body.type().javaClass()), false);
        ByteOutput out = new ByteOutput(1024);
        try {
            for (Object record : body.records()) {
                if (spool.add(record)) {
                    out.write(spool.take(false));
                }
            }
        } catch (Fault fault) {
            if (!body.list()) {
                // Reports the same fault with a path that has no index.
                write(body, Framing.BARE, null);
            }
            throw fault;
        }
        out.write(spool.take(true));
        return out.bytes();
    }
}
