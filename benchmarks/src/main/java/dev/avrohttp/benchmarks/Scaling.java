package dev.avrohttp.benchmarks;

import dev.avrohttp.bench.Order;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Reads an order of 1,000 lines, and orders of a multiple of that. */
@State(Scope.Thread)
public class Scaling {
    /** The multiple. */
    @Param("1")
    public String workload;

    @Param("avro")
    public String codec;

    private Codec subject;
    private Bytes encoded;

    @Setup
    public void prepare() throws IOException {
        Order order = (Order) Workload.named("order-1000").record();
        order.setLineItems(Collections.nCopies(Integer.parseInt(workload), order.getLineItems()).stream()
                .flatMap(List::stream)
                .toList());
        subject = codec.equals("container-gzip")
                ? RoundTrip.converter(Order.class, "application/avro;framing=container", "gzip")
                : RoundTrip.converter(Order.class, "application/" + codec, "identity");
        encoded = subject.encode(order);
    }

    @Benchmark
    public Object decode() throws IOException {
        return subject.decode(encoded);
    }
}
