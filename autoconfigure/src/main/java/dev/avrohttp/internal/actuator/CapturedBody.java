package dev.avrohttp.internal.actuator;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.PartialRead;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.InputBuffer;
import dev.avrohttp.internal.codec.container.RecordStreamDecoder;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonAdapter;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes captured bytes for a person, as far as they can be read. */
final class CapturedBody {
    private static final int MAX_RECORDS = 1000;

    private final AvroHttpContext context;
    private final Limits limits;
    private final Map<String, @Nullable Object> report = new LinkedHashMap<>();

    private CapturedBody(AvroHttpContext context) {
        this.context = context;
        this.limits = context.types().limits();
    }

    /** {@code schema} is needed only for a bare datum. */
    static Map<String, @Nullable Object> decode(
            AvroHttpContext context, byte[] captured, @Nullable WriterSchema schema) {
        CapturedBody body = new CapturedBody(context);
        try {
            body.read(captured, schema);
        } catch (Fault fault) {
            body.report.put("error", Map.of("detail", fault.getMessage(), "path", fault.getPath()));
        }
        return body.report;
    }

    private void read(byte[] captured, @Nullable WriterSchema schema) {
        if (captured.length > limits.maxBodySize()) {
            throw limits.bodyTooLarge(captured.length + " bytes");
        }
        Bytes body = Bytes.of(captured);
        Compression compression = Compression.of(body);
        if (compression != Compression.NULL) {
            body = (compression == Compression.GZIP ? BodyCompression.GZIP : BodyCompression.zstd())
                    .expand(body, limits, MemoryAccount.NONE);
        }
        report.put("size", body.length());
        BinaryFormat binary = context.binary();
        if (BinaryFormat.looksLikeContainer(body)) {
            container(body);
        } else if (schema != null) {
            datum(body, 0, schema);
        } else if (BinaryFormat.looksLikeSingleObject(body)) {
            datum(body, BinaryFormat.SINGLE_OBJECT_SIZE, binary.singleObjectSchema(body));
        } else if (body.startsWith(0) && binary.supports(Framing.CONFLUENT)) {
            datum(body, BinaryFormat.CONFLUENT_SIZE, binary.confluentSchema(body));
        } else {
            throw Fault.malformed("a body that names its schema", "a bare datum")
                    .hint("Give the id from its Content-Type as \"schema\".");
        }
    }

    private void container(Bytes body) {
        InputBuffer input = new InputBuffer(body, MemoryAccount.NONE);
        RecordStreamDecoder decoder =
                context.binary().containerDecoder(input, BodyType.of(null).as(BodyType.Kind.LIST), SchemaMemory.NONE);
        List<@Nullable Object> records = new ArrayList<>();
        report.put("value", records);
        long count = 0;
        for (Object record = decoder.poll(); record != null; record = decoder.poll()) {
            report.put("records", ++count);
            if (count <= MAX_RECORDS) {
                records.add(show(context.types().ofValue(record).json(false), record));
            }
        }
    }

    private void datum(Bytes body, int from, WriterSchema schema) {
        report.put("schema", schema.id());
        try {
            Bytes datum = Bytes.of(Arrays.copyOfRange(body.array(), from, body.length()));
            Object value = context.binary()
                    .read(
                            datum,
                            BodyType.of(null).as(schema.array() ? BodyType.Kind.LIST : BodyType.Kind.RECORD),
                            Framing.BARE,
                            schema,
                            SchemaMemory.NONE,
                            MemoryAccount.NONE);
            report.put("value", show(context.types().generic(schema.item()).json(schema.array()), value));
        } catch (Fault fault) {
            PartialRead partial = new PartialRead(
                    new BinaryInput(body.array(), from, body.length(), limits),
                    (binding, value) -> show(JsonAdapter.of(binding), value));
            report.put("value", partial.read(schema.schema(), limits));
            report.put("bytesRead", body.length() - partial.unread());
            throw fault;
        }
    }

    private @Nullable Object show(JsonAdapter adapter, @Nullable Object value) {
        if (value == null) {
            return null;
        }
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        context.json().write(adapter, value, JsonForm.PLAIN, true, json);
        return JsonTrees.readValue(json.toByteArray());
    }
}
