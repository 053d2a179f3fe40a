package dev.avrohttp.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.container.ContainerFile;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.RecordType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The one implementation of {@link AvroAdapter}. */
final class DefaultAvroAdapter<T> implements AvroAdapter<T> {
    /** A datum is written in a reused buffer of up to this size, and copied out. That halves what encoding allocates. */
    private static final int MAX_SPARE_SIZE = 64 << 10;

    private final DefaultAvroCodec codec;
    private final RecordType type;
    private final BodyType single;
    private final Limits limits;

    DefaultAvroAdapter(DefaultAvroCodec codec, BodyType single) {
        this.codec = codec;
        this.type = Objects.requireNonNull(codec.types().declared(single));
        this.single = single;
        this.limits = codec.types().limits();
    }

    @Override
    public Schema schema() {
        return type.schema().schema();
    }

    @Override
    public byte[] encode(T record) {
        try {
            BinaryOutput spare = codec.spareOutputs().take();
            BinaryOutput out = spare == null ? new BinaryOutput(type.sizeHint(false, false), limits) : spare;
            type.writer().write(record, out, limits.maxDepth());
            Bytes written = out.bytes();
            byte[] datum = Arrays.copyOf(written.array(), written.length());
            if (written.array().length <= MAX_SPARE_SIZE) {
                out.truncate(0);
                codec.spareOutputs().keep(out);
            } else {
                type.noteSize(false, false, out.demand());
            }
            return datum;
        } catch (Fault fault) {
            throw fault.withStackTrace();
        }
    }

    @Override
    public T decode(byte[] datum) {
        return decode(datum, type.reader());
    }

    @Override
    public T decode(byte[] datum, Schema writerSchema) {
        DatumSource reader;
        try {
            reader = codec.types()
                    .reader(single, codec.types().generic(writerSchema).schema());
        } catch (Fault fault) {
            throw fault.withStackTrace();
        }
        return decode(datum, reader);
    }

    @SuppressWarnings("unchecked")
    private T decode(byte[] datum, DatumSource reader) {
        try {
            requireWithinLimit(datum);
            BinaryInput in = new BinaryInput(datum, 0, datum.length, limits);
            Object record = reader.read(in, limits.maxDepth());
            in.requireEnd();
            return (T) Objects.requireNonNull(record);
        } catch (Fault fault) {
            throw fault.withStackTrace();
        }
    }

    private void requireWithinLimit(byte[] data) {
        if (data.length > limits.maxBodySize()) {
            throw limits.bodyTooLarge(data.length + " bytes");
        }
    }

    @Override
    public void writeContainer(Stream<? extends T> records, OutputStream out) {
        RecordStreamEncoder encoder = codec.binary().fileEncoder(single);
        try (records) {
            // Unlike an iterator, this does not collect the inner streams of a flatMap.
            records.sequential().forEachOrdered(record -> {
                if (encoder.add(record)) {
                    write(encoder.take(false), out);
                }
            });
            write(encoder.take(true), out);
            out.flush();
        } catch (Fault fault) {
            throw fault.withStackTrace();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    private static void write(Bytes piece, OutputStream out) {
        try {
            out.write(piece.array(), 0, piece.length());
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public Stream<T> readContainer(InputStream in) {
        return (Stream<T>) ContainerFile.read(codec.binary(), single, in);
    }

    @Override
    public String toJson(T record) {
        try {
            ClassDescription.Json mapper = type.mapperJson();
            if (mapper != null) {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                mapper.write(record, out);
                return out.toString(UTF_8);
            }
            Bytes text = codec.json().write(type.json(false), record, JsonForm.PLAIN, type.sizeHint(true, false));
            type.noteSize(true, false, text.length());
            return new String(text.array(), 0, text.length(), UTF_8);
        } catch (Fault fault) {
            throw fault.withStackTrace();
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public T fromJson(String json) {
        try {
            byte[] text = (TextChecks.isLatin1(json) ? json : TextChecks.requireWhole(json)).getBytes(UTF_8);
            requireWithinLimit(text);
            ClassDescription.Json mapper = type.mapperJson();
            if (mapper != null) {
                return (T) mapper.read(Bytes.of(text), false);
            }
            return (T) codec.json()
                    .read(
                            type.json(false),
                            Bytes.of(text),
                            UTF_8,
                            JsonForm.PLAIN,
                            codec.json().options(),
                            MemoryAccount.NONE);
        } catch (Fault fault) {
            throw fault.withStackTrace();
        }
    }
}
