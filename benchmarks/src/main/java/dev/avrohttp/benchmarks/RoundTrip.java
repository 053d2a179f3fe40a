package dev.avrohttp.benchmarks;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONB;
import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecordBase;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/** Encodes a value and decodes it again. A workload with several values takes them in turn. */
@State(Scope.Thread)
public class RoundTrip {

    @Param("transaction")
    public String workload;

    @Param("ours")
    public String codec;

    private Codec subject;
    private Object[] values;
    private Bytes encoded = Bytes.of(new byte[0]);
    private int turn;

    @Setup
    public void prepare() throws IOException {
        Workload data = Workload.named(workload);
        subject = subject(data);
        AvroAdapter<Object> adapter = new Starter().adapter(data.record().getClass());
        values = data.records().stream()
                .map(record -> codec.equals("protobuf")
                        ? Protobuf.copy(record, data.prototype().newBuilderForType())
                        : codec.startsWith("jackson")
                                        || codec.startsWith("fory")
                                        || codec.startsWith("fastjson")
                                        || codec.equals("ours-records")
                                        || codec.equals("ours-exact")
                                ? JsonMapper.shared().readValue(adapter.toJson(record), data.plain())
                                : record)
                .toArray();
        for (Object value : values) {
            encoded = Bytes.of(subject.encode(value).toArray().clone());
            if (!value.equals(subject.decode(encoded))) {
                throw new IllegalStateException(codec + " does not give " + workload + " back");
            }
        }
    }

    private Codec subject(Workload data) throws IOException {
        SpecificRecordBase record = data.record();
        Class<?> type = record.getClass();
        Codec ours = new Starter().binary(type);
        return switch (codec) {
            case "ours" -> ours;
            case "ours-records" -> OrdinaryRecords.ours(data.plain());
            case "ours-exact" -> new Exact(new JsonMapper(), data.plain(), data.plain());
            case "fastjson2" ->
                new Starter.Calls(
                        value -> Bytes.of(JSON.toJSONBytes(value)),
                        bytes -> JSON.parseObject(bytes.array(), data.plain()));
            case "fastjson2-jsonb" -> jsonb(data.plain());
            case "jackson-avro" -> OrdinaryRecords.jacksonAvro(data.plain());
            case "ours-converter" -> converter(type, "application/avro", "identity");
            case "bare-converter" ->
                new ConverterCalls(
                        new BareConverter(new Starter().adapter(type)), type, "application/avro", "identity");
            case "ours-zstd" -> converter(type, "application/avro", "zstd");
            case "ours-gzip" -> converter(type, "application/avro", "gzip");
            case "ours-json" -> converter(type, "application/json", "identity");
            case "ours-avro-json" -> converter(type, "application/avro+json", "identity");
            case "stock-fast", "stock-coders" -> new StockAvro(record, record.getSchema(), codec.equals("stock-fast"));
            case "hand" ->
                new HandWritten(
                        !workload.equals("transaction"), ours.encode(record).length());
            case "protobuf" -> new Protobuf(data.prototype().getParserForType());
            case "fory", "fory-evolving" -> new ForyCodec(data.plain(), codec.equals("fory-evolving"));
            case "fory-array" -> new ForyCodec(data.plain(), false).returningArrays();
            case "jackson" -> jackson(data.plain());
            case "jackson-gzip" -> new Deflated(jackson(data.plain()));
            case "jackson-converter" ->
                new ConverterCalls(
                        new JacksonJsonHttpMessageConverter(quickMapper()),
                        data.plain(),
                        "application/json",
                        "identity");
            default -> throw new IllegalArgumentException(codec);
        };
    }

    private static JsonMapper quickMapper() {
        return JsonMapper.builder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
    }

    static Codec jackson(Class<?> type) {
        JsonMapper mapper = quickMapper();
        ObjectReader reader = mapper.readerFor(type);
        ObjectWriter writer = mapper.writerFor(type);
        return new Starter.Calls(
                plain -> Bytes.of(writer.writeValueAsBytes(plain)),
                bytes -> reader.readValue(bytes.array(), 0, bytes.length()));
    }

    /** JSONB without names, with BeanToArray, cannot read Java records. */
    static Codec jsonb(Class<?> type) {
        return new Starter.Calls(
                value -> Bytes.of(JSONB.toBytes(value)), bytes -> JSONB.parseObject(bytes.array(), type));
    }

    static ConverterCalls converter(Class<?> type, String accept, String coding) {
        AvroCodec codec =
                AvroCodec.builder().compression(!coding.equals("identity")).build();
        return new ConverterCalls(new AvroHttpMessageConverter(codec), type, accept, coding);
    }

    /** The number of values is a power of two. */
    private Object next() {
        return values[turn++ & (values.length - 1)];
    }

    @Benchmark
    public Object roundTrip() throws IOException {
        return subject.decode(subject.encode(next()));
    }

    @Benchmark
    public Object decode() throws IOException {
        return subject.decode(encoded);
    }

    @Benchmark
    public Object encode() throws IOException {
        return subject.encode(next());
    }
}
