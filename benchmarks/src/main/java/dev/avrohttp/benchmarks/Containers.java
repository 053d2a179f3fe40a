package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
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

/** Writes and reads a container of 5,000 records with no compression, block by block. */
@State(Scope.Thread)
public class Containers {
    private static final int RECORDS = 5000;

    @Param("transaction")
    public String workload;

    @Param("ours")
    public String codec;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private SpecificRecordBase record;
    private AvroAdapter<Object> adapter;
    private DatumWriter<Object> writer;
    private DatumReader<Object> reader;
    private Object[] source;
    private byte[] file;

    @Setup
    public void prepare() throws IOException {
        record = Workload.named(workload).record();
        adapter = new Starter().adapter(record.getClass());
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
            adapter.writeContainer(Arrays.stream(source), out);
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
            adapter.readContainer(in).forEach(sink);
        } else {
            try (DataFileStream<Object> container = new DataFileStream<>(in, reader)) {
                container.forEach(sink);
            }
        }
    }
}
