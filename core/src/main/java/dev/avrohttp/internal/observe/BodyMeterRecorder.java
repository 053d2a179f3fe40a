package dev.avrohttp.internal.observe;

import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.web.body.BodyListener;
import dev.avrohttp.internal.web.body.BodyMetadata;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.Format;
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
public final class BodyMeterRecorder implements BodyListener, Compilation.Fallbacks {
    private static final Log logger = LogFactory.getLog(BodyMeterRecorder.class);

    /** A baseline is worked out on the request's own thread, one at a time, and only up to this much JSON. */
    private static final int MAX_BASELINE = 1 << 20;

    private final Supplier<Optional<MeterRegistry>> registry;
    private final JsonPreview view;
    private final double baselineRate;
    private final Map<BodyMetadata, BodyMeters> bodies = new ConcurrentHashMap<>();
    private final Semaphore baselineTurn = new Semaphore(1);

    public BodyMeterRecorder(Supplier<@Nullable MeterRegistry> registry, JsonPreview view, double baselineRate) {
        this.registry = SingletonSupplier.of(() -> Optional.ofNullable(registry.get()));
        this.view = view;
        this.baselineRate = baselineRate;
    }

    private record BodyMeters(DistributionSummary size, Timer codec) {}

    @Override
    public void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
        MeterRegistry meters = registry.get().orElse(null);
        if (meters == null) {
            return;
        }
        BodyMeters body = bodies.get(metadata);
        if (body == null) {
            body = new BodyMeters(
                    DistributionSummary.builder("avro.http.payload.size")
                            .description("Bytes of a body on the wire")
                            .baseUnit("bytes")
                            .tags(tags(metadata))
                            .register(meters),
                    Timer.builder("avro.http.codec")
                            .description("Time to encode or decode a body, with its compression")
                            .tags(tags(metadata))
                            .register(meters));
            bodies.put(metadata, body);
        }
        body.size().record((double) size);
        body.codec().record(nanos, TimeUnit.NANOSECONDS);
        if (baselineRate > 0
                && value != null
                && metadata.format() != Format.JSON
                && size <= MAX_BASELINE
                && ThreadLocalRandom.current().nextDouble() < baselineRate
                && baselineTurn.tryAcquire()) {
            try {
                baseline(meters, metadata, value, size);
            } catch (RuntimeException ex) {
                logger.debug("A body's baseline could not be measured", ex);
            } finally {
                baselineTurn.release();
            }
        }
    }

    private void baseline(MeterRegistry meters, BodyMetadata metadata, Object value, long size) {
        JsonPreview.Text json = view.of(value, false, MAX_BASELINE);
        if (json.whole()) {
            Map.of(
                            "actual",
                            (int) size,
                            "json",
                            json.bytes().length(),
                            "json-gzip",
                            BodyCompression.GZIP
                                    .compress(json.bytes(), MemoryAccount.NONE)
                                    .length())
                    .forEach((as, bytes) -> DistributionSummary.builder("avro.http.payload.baseline")
                            .description("Bytes of a sampled Avro body, as it was and as it would have been")
                            .baseUnit("bytes")
                            .tags(tags(metadata))
                            .tag("as", as)
                            .register(meters)
                            .record(bytes));
        }
    }

    @Override
    public void failed(BodyMetadata metadata, Fault fault) {
        count(
                "avro.http.failures",
                "Bodies that could not be read or written",
                tags(metadata).and("cause", lower(fault.getReason())));
    }

    @Override
    public void handshake(Side side, boolean request) {
        count(
                "avro.http.handshakes",
                "Times that a schema had to be sent",
                Tags.of("side", lower(side), "direction", request ? "request" : "response"));
    }

    @Override
    public void differed(Side side, String record, String path) {
        count(
                "avro.http.mismatches",
                "Times that the self-check has found a body to differ from Jackson's JSON",
                Tags.of("side", lower(side), "record", record, "path", path));
    }

    @Override
    public void fellBack(String record) {
        count(
                "avro.http.fallbacks",
                "Times that the interpreter stood in for compiled code",
                Tags.of("record", record));
    }

    private void count(String name, String description, Tags tags) {
        registry.get()
                .ifPresent(meters -> Counter.builder(name)
                        .description(description)
                        .tags(tags)
                        .register(meters)
                        .increment());
    }

    private static Tags tags(BodyMetadata metadata) {
        return Tags.of(
                "side",
                lower(metadata.side()),
                "direction",
                metadata.direction(),
                "format",
                metadata.format().tag(),
                "encoding",
                metadata.encoding().tag(),
                "record",
                metadata.record());
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
