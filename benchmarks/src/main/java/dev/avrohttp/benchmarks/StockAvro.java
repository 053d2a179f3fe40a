package dev.avrohttp.benchmarks;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.AvroGenerated;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/** Avro's own reader and writer at their best: all reused, with the fast reader or with the generated custom coders. */
final class StockAvro implements Codec {
    private final SpecificDatumWriter<Object> writer;
    private final SpecificDatumReader<Object> reader;
    private final ReusedOutput buffer = new ReusedOutput();
    private final BinaryEncoder encoder =
            new EncoderFactory().configureBufferSize(1 << 16).binaryEncoder(buffer, null);
    private final BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);

    StockAvro(SpecificRecordBase sample, Schema written, boolean fastReader) {
        this.writer = writer(sample);
        this.reader = reader(sample, written, fastReader);
    }

    /** Custom coders are always on for writing; for reading they and the fast reader exclude each other. */
    private static SpecificData model(SpecificRecordBase sample, boolean fastReader) {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.DEFAULT, type -> type.isAnnotationPresent(AvroGenerated.class)));
        SpecificData model = new SpecificData();
        sample.getSpecificData().getConversions().forEach(model::addLogicalTypeConversion);
        model.setCustomCoders(true);
        model.setFastReaderEnabled(fastReader);
        return model;
    }

    static SpecificDatumWriter<Object> writer(SpecificRecordBase sample) {
        return new SpecificDatumWriter<>(sample.getSchema(), model(sample, false));
    }

    static SpecificDatumReader<Object> reader(SpecificRecordBase sample, Schema written, boolean fastReader) {
        return new SpecificDatumReader<>(written, sample.getSchema(), model(sample, fastReader));
    }

    @Override
    public Bytes encode(Object value) throws IOException {
        buffer.reset();
        writer.write(value, encoder);
        encoder.flush();
        return buffer.bytes();
    }

    @Override
    public Object decode(Bytes bytes) throws IOException {
        return reader.read(null, DecoderFactory.get().binaryDecoder(bytes.array(), 0, bytes.length(), decoder));
    }
}
