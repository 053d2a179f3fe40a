package dev.avrohttp.benchmarks;

import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.json.JsonForm;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecordBase;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/** Encodes one value and decodes it again. */
@State(Scope.Thread)
public class RoundTrip {
    @Param("transaction")
    public String workload;

    @Param("ours")
    public String codec;

    private Codec subject;
    private Object value;
    private Bytes encoded;

    @Setup
    public void prepare() throws IOException {
        Workload data = Workload.named(workload);
        SpecificRecordBase record = data.record();
        Starter starter = new Starter();
        value = record;
        subject = switch (codec) {
            case "ours" -> starter.binary(record.getClass(), null);
            case "ours-headers" ->
                starter.withHeaders(
                        record.getClass(),
                        "application/avro;schema="
                                + starter.types.of(record.getClass()).schema().id(),
                        false);
            case "ours-json" -> starter.json(record.getClass(), JsonForm.PLAIN);
            case "ours-avro-json" -> starter.json(record.getClass(), JsonForm.AVRO);
            case "stock-fast", "stock-coders" -> new StockAvro(record, record.getSchema(), codec.equals("stock-fast"));
            case "hand" ->
                new HandWritten(
                        !workload.equals("transaction"),
                        starter.binary(record.getClass(), null).encode(record).length());
            case "protobuf" -> {
                value = Protobuf.copy(record, data.prototype().newBuilderForType());
                yield new Protobuf(data.prototype().getParserForType());
            }
            case "jackson" -> {
                JsonMapper mapper = JsonMapper.builder()
                        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                        .build();
                ObjectReader reader = mapper.readerFor(data.plain());
                ObjectWriter writer = mapper.writerFor(data.plain());
                value = reader.readValue(data.plainJson());
                yield new Starter.Calls(
                        plain -> Bytes.of(writer.writeValueAsBytes(plain)),
                        bytes -> reader.readValue(bytes.array(), 0, bytes.length()));
            }
            default -> throw new IllegalArgumentException(codec);
        };
        encoded = Bytes.of(subject.encode(value).toArray().clone());
        if (!value.equals(subject.decode(encoded))) {
            throw new IllegalStateException(codec + " does not give " + workload + " back");
        }
    }

    @Benchmark
    public Object roundTrip() throws IOException {
        return subject.decode(subject.encode(value));
    }

    @Benchmark
    public Object decode() throws IOException {
        return subject.decode(encoded);
    }

    @Benchmark
    public Object encode() throws IOException {
        return subject.encode(value);
    }
}
