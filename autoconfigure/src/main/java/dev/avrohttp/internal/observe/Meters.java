package dev.avrohttp.internal.observe;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.binary.Compilation;
import dev.avrohttp.internal.framing.Compression;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Side;
import dev.avrohttp.internal.http.Traffic;
import dev.avrohttp.internal.http.Transfer;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** The {@code avro.http} meters. The registry is looked up on first use, and without one nothing is recorded. */
public final class Meters implements Traffic, Compilation.Fallbacks {
    private static final Log logger = LogFactory.getLog(Meters.class);

    /** A baseline is worked out on the request's own thread, one at a time, and only up to this much JSON. */
    private static final int MAX_BASELINE = 1 << 20;

    private final Supplier<Optional<MeterRegistry>> registry;
    private final JsonView view;
    private final double baselineRate;
    private final Map<Transfer, BodyMeters> bodies = new ConcurrentHashMap<>();
    private final Semaphore baselineTurn = new Semaphore(1);

    public Meters(Supplier<@Nullable MeterRegistry> registry, JsonView view, double baselineRate) {
        this.registry = SingletonSupplier.of(() -> Optional.ofNullable(registry.get()));
        this.view = view;
        this.baselineRate = baselineRate;
    }

    private record BodyMeters(DistributionSummary size, Timer codec) {}

    @Override
    public void completed(Transfer transfer, @Nullable Object value, long size, long nanos) {
        MeterRegistry meters = registry.get().orElse(null);
        if (meters == null) {
            return;
        }
        BodyMeters body = bodies.get(transfer);
        if (body == null) {
            body = new BodyMeters(
                    DistributionSummary.builder("avro.http.payload.size")
                            .description("Bytes of a body on the wire")
                            .baseUnit("bytes")
                            .tags(tags(transfer))
                            .register(meters),
                    Timer.builder("avro.http.codec")
                            .description("Time to encode or decode a body, with its compression")
                            .tags(tags(transfer))
                            .register(meters));
            bodies.put(transfer, body);
        }
        body.size().record((double) size);
        body.codec().record(nanos, TimeUnit.NANOSECONDS);
        if (baselineRate > 0
                && value != null
                && transfer.format() != Format.JSON
                && size <= MAX_BASELINE
                && ThreadLocalRandom.current().nextDouble() < baselineRate
                && baselineTurn.tryAcquire()) {
            try {
                baseline(meters, transfer, value, size);
            } catch (RuntimeException ex) {
                logger.debug("A body's baseline could not be measured", ex);
            } finally {
                baselineTurn.release();
            }
        }
    }

    private void baseline(MeterRegistry meters, Transfer transfer, Object value, long size) {
        JsonView.Text json = view.of(value, false, MAX_BASELINE);
        if (json.whole()) {
            Map.of(
                            "actual",
                            (int) size,
                            "json",
                            json.bytes().length(),
                            "json-gzip",
                            Compression.GZIP.compress(json.bytes()).length())
                    .forEach((as, bytes) -> DistributionSummary.builder("avro.http.payload.baseline")
                            .description("Bytes of a sampled Avro body, as it was and as it would have been")
                            .baseUnit("bytes")
                            .tags(tags(transfer))
                            .tag("as", as)
                            .register(meters)
                            .record(bytes));
        }
    }

    @Override
    public void failed(Transfer transfer, Fault fault) {
        count(
                "avro.http.failures",
                "Bodies that could not be read or written",
                tags(transfer).and("cause", lower(fault.getReason())));
    }

    @Override
    public void handshake(Side side, boolean request) {
        count(
                "avro.http.handshakes",
                "Times that a schema had to be sent",
                Tags.of("side", lower(side), "direction", request ? "request" : "response"));
    }

    @Override
    public void fellBack(String record) {
        count("avro.http.fallbacks", "Readers and writers that could not be compiled", Tags.of("record", record));
    }

    private void count(String name, String description, Tags tags) {
        registry.get()
                .ifPresent(meters -> Counter.builder(name)
                        .description(description)
                        .tags(tags)
                        .register(meters)
                        .increment());
    }

    private static Tags tags(Transfer transfer) {
        return Tags.of(
                "side",
                lower(transfer.side()),
                "direction",
                transfer.direction(),
                "format",
                transfer.format().tag(),
                "encoding",
                transfer.encoding().tag(),
                "record",
                transfer.record());
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
