package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.dataformat.avro.AvroMapper;
import tools.jackson.dataformat.avro.AvroSchema;

/** Binary Avro for the Java records of {@link Plain}. They are chosen by package, so that no other benchmark sees a mark. */
final class OrdinaryRecords {
    static final String PACKAGE = Plain.class.getPackageName();

    private OrdinaryRecords() {}

    static AvroCodec codec() {
        return AvroCodec.builder().packages(PACKAGE).build();
    }

    static Codec ours(Class<?> type) {
        return new Starter(codec()).binary(type);
    }

    /** Jackson's Avro module, with a reused reader and writer, and the same schema and so the same bytes as ours. */
    static Codec jacksonAvro(Class<?> type) {
        AvroAdapter<?> ours = codec().adapter(type);
        AvroSchema schema = new AvroSchema(ours.schema());
        AvroMapper mapper = new AvroMapper();
        ObjectReader reader = mapper.readerFor(type).with(schema);
        ObjectWriter writer = mapper.writerFor(type).with(schema);
        return new Starter.Calls(
                value -> Bytes.of(writer.writeValueAsBytes(value)),
                bytes -> reader.readValue(bytes.array(), 0, bytes.length()));
    }
}
