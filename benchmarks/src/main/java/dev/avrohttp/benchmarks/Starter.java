package dev.avrohttp.benchmarks;

import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.json.JsonOptions;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.web.protocol.BodyListener;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.BodyWriter;
import dev.avrohttp.internal.web.protocol.Negotiation;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The starter's codec with its default limits and all its checks. */
final class Starter {
    final RecordTypeCache types = new RecordTypeCache(Limits.DEFAULT, new Compilation(true, name -> {
        throw new IllegalStateException(name + " was not compiled");
    }));
    final BinaryFormat binary = new BinaryFormat(types, Compression.NULL, null);
    final JsonFormat json = new JsonFormat(new JsonOptions(Limits.DEFAULT, false, false));
    final Protocol protocol = new Protocol(types, binary, json, -1, new BodyListener() {});

    /** A codec that throws no checked exception. */
    record Calls(Function<Object, Bytes> encoder, Function<Bytes, Object> decoder) implements Codec {
        @Override
        public Bytes encode(Object value) {
            return encoder.apply(value);
        }

        @Override
        public Object decode(Bytes bytes) {
            return decoder.apply(bytes);
        }
    }

    /** The two calls that the converter makes for a bare datum, with the look-ups of class and schema inside them. */
    Calls binary(Class<?> type, @Nullable WriterSchema written) {
        BodyType body = BodyType.of(type);
        WriterSchema schema = written == null ? new WriterSchema(types.of(type).schema(), false) : written;
        return new Calls(
                value -> binary.write(types.resolve(value, body), Framing.BARE, null),
                bytes -> binary.read(bytes, body, null, schema, SchemaMemory.NONE));
    }

    Calls json(Class<?> type, JsonForm form) {
        return new Calls(
                value -> {
                    RecordType record = types.ofValue(value);
                    Bytes text = json.write(record.json(false), value, form, record.sizeHint(true, false));
                    record.noteSize(true, false, text.length());
                    return text;
                },
                bytes -> json.read(types.of(type).json(false), bytes, null, form, json.options()));
    }

    /** The same with the protocol around it: headers are parsed and made, and the clock is read for the meters. */
    Calls withHeaders(Class<?> type, String contentType, boolean gzip) {
        BodyType body = BodyType.of(type);
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        if (gzip) {
            headers.set(HttpHeaders.CONTENT_ENCODING, "gzip");
        }
        BodyWriter outbound = new Negotiation(new HttpHeaders(), headers, null).forRecords(protocol, body, null);
        return new Calls(value -> outbound.encode(value).bytes(), bytes -> {
            BodyReader inbound = new BodyReader(protocol, Side.SERVER, headers, body, SchemaMemory.NONE);
            inbound.check();
            return inbound.decode(bytes);
        });
    }
}
