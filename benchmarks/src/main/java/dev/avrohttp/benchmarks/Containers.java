package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BlockingStreamReader;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.Negotiation;
import dev.avrohttp.internal.web.protocol.Side;
import dev.avrohttp.internal.web.protocol.StreamingBodyWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecordBase;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.springframework.http.HttpHeaders;

/** Writes and reads a container of 5,000 records with no compression, block by block. */
@State(Scope.Thread)
public class Containers {
    private static final int RECORDS = 5000;

    @Param("transaction")
    public String workload;

    @Param("ours")
    public String codec;

    private final Starter starter = new Starter();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private SpecificRecordBase record;
    private BodyType type;
    private DatumWriter<Object> writer;
    private DatumReader<Object> reader;
    private Object[] source;
    private byte[] file;

    @Setup
    public void prepare() throws IOException {
        record = Workload.named(workload).record();
        type = BodyType.of(record.getClass()).as(BodyType.Kind.STREAM);
        writer = StockAvro.writer(record);
        reader = StockAvro.reader(record, record.getSchema(), codec.equals("stock-fast"));
        source = Collections.nCopies(RECORDS, record).toArray();
        write();
        file = out.toByteArray();
        List<Object> records = new ArrayList<>();
        read(records::add);
        if (!records.equals(Collections.nCopies(RECORDS, record))) {
            throw new IllegalStateException(codec + " misreads its own file");
        }
    }

    @Benchmark
    public int write() throws IOException {
        out.reset();
        if (codec.equals("ours")) {
            HttpHeaders headers = new HttpHeaders();
            headers.setContentType(AvroMediaTypes.APPLICATION_AVRO);
            new StreamingBodyWriter(new Negotiation(headers, headers, null).forRecords(starter.protocol, type, null))
                    .write(Arrays.stream(source), piece -> out.write(piece.array(), 0, piece.length()));
        } else {
            try (DataFileWriter<Object> container = new DataFileWriter<>(writer)
                    .setEncoder(stream -> EncoderFactory.get().binaryEncoder(stream, null))
                    .create(record.getSchema(), out)) {
                for (Object next : source) {
                    container.append(next);
                }
            }
        }
        return out.size();
    }

    @Benchmark
    public void read(Blackhole sink) throws IOException {
        read((Consumer<Object>) sink::consume);
    }

    private void read(Consumer<Object> sink) throws IOException {
        InputStream in = new ByteArrayInputStream(file);
        if (codec.equals("ours")) {
            HttpHeaders headers = new HttpHeaders();
            headers.setContentType(AvroMediaTypes.APPLICATION_AVRO);
            BlockingStreamReader.stream(
                            new BodyReader(starter.protocol, Side.SERVER, headers, type, SchemaMemory.NONE),
                            in,
                            fault -> fault,
                            () -> {})
                    .forEach(sink);
        } else {
            try (DataFileStream<Object> container = new DataFileStream<>(in, reader)) {
                container.forEach(sink);
            }
        }
    }
}
