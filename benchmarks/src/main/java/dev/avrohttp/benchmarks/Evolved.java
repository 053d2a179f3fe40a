package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecordBase;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Reads a record from a peer whose schema has two more fields, in another order. */
@State(Scope.Thread)
public class Evolved {
    @Param("transaction")
    public String workload;

    @Param("ours")
    public String codec;

    private Codec subject;
    private Bytes encoded;

    @Setup
    public void prepare() throws IOException {
        SpecificRecordBase record = Workload.named(workload).record();
        Schema own = record.getSchema();
        List<Schema.Field> fields = new ArrayList<>(own.getFields().stream()
                .map(field -> new Schema.Field(field, field.schema()))
                .toList());
        Collections.reverse(fields);
        fields.add(0, new Schema.Field("channel", Schema.create(Schema.Type.STRING)));
        fields.add(2, new Schema.Field("revision", Schema.create(Schema.Type.LONG)));
        GenericRecord newer =
                new GenericData.Record(Schema.createRecord(own.getName(), null, own.getNamespace(), false, fields));
        own.getFields().forEach(field -> newer.put(field.name(), record.get(field.pos())));
        newer.put("channel", "mobile app");
        newer.put("revision", 4711L);
        AvroAdapter<Object> adapter = new Starter().adapter(record.getClass());
        Schema written = newer.getSchema();
        Codec ours = new Starter.Calls(
                value -> Bytes.of(adapter.encode(value)), bytes -> adapter.decode(bytes.array(), written));
        ByteArrayOutputStream datum = new ByteArrayOutputStream();
        new GenericDatumWriter<>(written).write(newer, EncoderFactory.get().directBinaryEncoder(datum, null));
        encoded = Bytes.of(datum.toByteArray());
        subject = codec.equals("ours") ? ours : new StockAvro(record, newer.getSchema(), true);
        if (!record.equals(subject.decode(encoded))) {
            throw new IllegalStateException(codec + " misreads " + workload);
        }
    }

    @Benchmark
    public Object decode() throws IOException {
        return subject.decode(encoded);
    }
}
