package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tools.jackson.databind.json.JsonMapper;

/** Reads a body, or passes over all of it. A real payload is in the exact form, and any other workload is a generated record. */
@State(Scope.Thread)
public class Skipping {
    @Param("citm_catalog")
    public String workload;

    @Param("skip")
    public String codec;

    private Callable<Object> reading;

    /** A class that reads no property. */
    public record Nothing() {}

    static void report() {
        Report.print("%nSkipping a body: its time as a multiple of that of reading it");
        Stream.concat(Stream.of("order-100", "numbers", "text"), Payloads.names().stream())
                .filter(Report::isChosen)
                .forEach(name -> Report.compare("Skipping.decode", name, "read", List.of("skip")));
    }

    @Setup
    public void prepare() throws IOException {
        reading = Workload.NAMES.contains(workload) ? generated() : exact();
    }

    private Callable<Object> exact() throws IOException {
        Object value = Payloads.load(workload);
        Exact exact =
                new Exact(new JsonMapper(), value.getClass(), codec.equals("skip") ? Nothing.class : value.getClass());
        // The writer learns the classes in the free-form parts.
        IntStream.range(0, 4).forEach(turn -> exact.encode(value));
        Bytes encoded = exact.encode(value);
        return () -> exact.decode(encoded);
    }

    /** The record is skipped as one more field of a transaction, which is read. */
    private Callable<Object> generated() {
        SpecificRecordBase record = Workload.named(workload).record();
        AvroAdapter<Object> own = new Starter().adapter(record.getClass());
        byte[] bytes = own.encode(record);
        if (codec.equals("read")) {
            return () -> own.decode(bytes);
        }
        SpecificRecordBase small = Workload.named("transaction").record();
        AvroAdapter<Object> around = new Starter().adapter(small.getClass());
        List<Schema.Field> fields = Stream.concat(
                        Stream.of(new Schema.Field("skipped", record.getSchema())),
                        small.getSchema().getFields().stream().map(field -> new Schema.Field(field, field.schema())))
                .toList();
        Schema written = Schema.createRecord(small.getSchema().getFullName(), null, null, false, fields);
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        both.writeBytes(bytes);
        both.writeBytes(around.encode(small));
        byte[] datum = both.toByteArray();
        return () -> around.decode(datum, written);
    }

    @Benchmark
    public Object decode() throws Exception {
        return reading.call();
    }
}
