package dev.avrohttp.support;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;

/** Stock Avro and the JDK, as referees. */
public final class Stock {
    private Stock() {}

    public interface Io<T> {
        T run() throws Exception;
    }

    public static <T> T unchecked(Io<T> work) {
        try {
            return work.run();
        } catch (RuntimeException ex) {
            throw ex;
        } catch (Exception ex) {
            throw new IllegalStateException(ex);
        }
    }

    private static DatumWriter<Object> writer(Schema schema, Object value) {
        return value instanceof SpecificRecordBase record
                ? new SpecificDatumWriter<>(schema, record.getSpecificData())
                : new GenericDatumWriter<>(schema);
    }

    public static byte[] binary(GenericContainer value) {
        return binary(value.getSchema(), value);
    }

    public static byte[] binary(Schema schema, Object value) {
        return unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            writer(schema, value).write(value, EncoderFactory.get().directBinaryEncoder(out, null));
            return out.toByteArray();
        });
    }

    public static byte[] json(GenericContainer value) {
        return unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Encoder encoder = EncoderFactory.get().jsonEncoder(value.getSchema(), out);
            writer(value.getSchema(), value).write(value, encoder);
            encoder.flush();
            return out.toByteArray();
        });
    }

    public static GenericRecord read(Schema schema, byte[] datum) {
        return read(schema, schema, datum);
    }

    public static GenericRecord read(Schema writer, Schema reader, byte[] datum) {
        // Stock Avro checks an array's count against the reader's item size, and so refuses valid data unless more
        // follows.
        byte[] padded = Arrays.copyOf(datum, datum.length + 4096);
        return unchecked(() -> new GenericDatumReader<GenericRecord>(
                        writer, reader, new GenericData().setFastReaderEnabled(false))
                .read(null, DecoderFactory.get().binaryDecoder(padded, null)));
    }

    public static GenericRecord readJson(Schema schema, byte[] json) {
        return unchecked(() -> new GenericDatumReader<GenericRecord>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, new ByteArrayInputStream(json))));
    }

    public static byte[] container(GenericContainer... records) {
        return container(records[0].getSchema(), "null", List.of(records));
    }

    /** Each value gets a block of its own. */
    public static byte[] container(Schema schema, String codec, List<?> values) {
        return unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>(schema))
                    .setCodec(CodecFactory.fromString(codec))
                    .create(schema, out)) {
                for (Object value : values) {
                    file.appendEncoded(ByteBuffer.wrap(value instanceof byte[] datum ? datum : binary(schema, value)));
                    file.sync();
                }
            }
            return out.toByteArray();
        });
    }

    public static List<GenericRecord> records(byte[] container) {
        return unchecked(() -> {
            List<GenericRecord> records = new ArrayList<>();
            try (DataFileStream<GenericRecord> file =
                    new DataFileStream<>(new ByteArrayInputStream(container), new GenericDatumReader<>())) {
                file.forEach(records::add);
            }
            return records;
        });
    }

    public static byte[] varint(long value) {
        return binary(Schema.create(Schema.Type.LONG), value);
    }

    public static byte[] gzip(byte[] bytes) {
        return unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (OutputStream zip = new GZIPOutputStream(out)) {
                zip.write(bytes);
            }
            return out.toByteArray();
        });
    }

    public static byte[] gunzip(byte[] bytes) {
        return unchecked(() -> new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes());
    }
}
