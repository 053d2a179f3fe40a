package dev.avrohttp.tools;

import com.github.luben.zstd.Zstd;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/**
 * The records of a container file, each as the body that it would be.
 *
 * @param samples the same bodies without their sensitive fields
 */
record TrainingData(Schema schema, List<Bytes> datums, List<byte[]> samples, Set<String> sensitiveFields) {

    /** zstd gains nothing from more than a few hundred times a dictionary's size. */
    private static final long MAX_BYTES = 32 << 20;

    private static final int MIN_RECORDS = 20;

    static TrainingData read(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
                DataFileStream<Object> records = new DataFileStream<>(in, new GenericDatumReader<>())) {
            Schema schema = records.getSchema();
            TrainingData data = new TrainingData(schema, new ArrayList<>(), new ArrayList<>(), new TreeSet<>());
            DatumWriter<Object> whole = new GenericDatumWriter<>(schema);
            DatumWriter<Object> withoutSensitive = new GenericDatumWriter<>(schema) {
                @Override
                protected void writeField(Object record, Schema.Field field, Encoder out, Object state)
                        throws IOException {
                    if (FieldBinding.isSensitive(field)) {
                        data.sensitiveFields().add(field.name());
                    } else {
                        super.writeField(record, field, out, state);
                    }
                }
            };
            for (long bytes = 0; bytes < MAX_BYTES && records.hasNext(); ) {
                Object record = records.next();
                byte[] datum = encode(whole, record);
                data.datums().add(Bytes.of(datum));
                data.samples().add(encode(withoutSensitive, record));
                bytes += datum.length + 32;
            }
            return data;
        }
    }

    private static byte[] encode(DatumWriter<Object> writer, Object record) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writer.write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }

    int size() {
        return datums.size();
    }

    /** Returns a dictionary of at most {@code maxSize} bytes for the first {@code count} records. */
    byte[] train(int count, int maxSize) {
        if (count < MIN_RECORDS) {
            throw new IllegalArgumentException("Training needs at least " + MIN_RECORDS + " records, but has " + count
                    + ". A thousand or more work well.");
        }
        byte[] dictionary = new byte[maxSize];
        long size = Zstd.trainFromBuffer(samples.subList(0, count).toArray(byte[][]::new), dictionary);
        if (Zstd.isError(size)) {
            throw new IllegalArgumentException(
                    "zstd could not train a dictionary (" + Zstd.getErrorName(size) + "). Use more records.");
        }
        return Arrays.copyOf(dictionary, (int) size);
    }
}
