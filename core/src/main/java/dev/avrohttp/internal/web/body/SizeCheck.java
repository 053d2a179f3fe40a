package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Finds out whether a body in the exact form is smaller on the wire than its JSON would have been. Mostly the writer's own count settles that.
 * It cannot for short decimal fractions, or against gzip. Making the JSON to measure it costs more than Avro saves, so then only some bodies of
 * a route are measured, and those of about the same size are taken to be alike, with a margin.
 */
public final class SizeCheck {

    private static final int MAX_KINDS = 8192;

    /** So many bodies of a kind are measured at first, and after that one in {@link #INTERVAL}. */
    private static final int FIRST = 4;

    private static final int INTERVAL = 128;

    /** A body up to this size is measured too where the margin leaves a doubt. */
    private static final int SMALL = 4 << 10;

    private final BoundedCache<Kind, Estimate> estimates = BoundedCache.ofSize(MAX_KINDS);

    /**
     * How the JSON of a body would have gone.
     *
     * @param route stands for the route and the direction
     * @param headerBytes how many bytes of headers fewer its call would have had
     */
    public record Baseline(Object route, int headerBytes, boolean gzipped) {}

    private record Kind(Object route, String schema, int sizeClass, boolean gzipped, ContentCoding coding) {}

    /** Races cost no more than a measurement. */
    private static final class Estimate {

        private final AtomicInteger bodies = new AtomicInteger();

        /** The size of the JSON as a multiple of ours. It follows a worse body at once, and a better one slowly. */
        private volatile double ratio = Double.NaN;

        void add(double measured) {
            double before = ratio;
            ratio = measured > before ? (measured + 3 * before) / 4 : measured;
        }
    }

    /** {@code size} is that of the datum in its content coding. */
    boolean isSmaller(ExactWriter.Written written, int size, ContentCoding coding, Baseline json) {
        ExactDatum datum = written.datum();
        int plainSize = datum.bytes().length();
        int needed = json.headerBytes() + (coding.compression == null ? 0 : coding.headerSize());
        if (!json.gzipped() && plainSize + written.saved() - size >= needed) {
            return true;
        }
        Estimate estimate = estimateFor(new Kind(
                json.route(), datum.schema().id(), Integer.numberOfLeadingZeros(plainSize), json.gzipped(), coding));
        int turn = estimate.bodies.getAndIncrement();
        double saving = (estimate.ratio - 1) * size;
        if (turn >= FIRST && turn % INTERVAL != 0 && !Double.isNaN(saving)) {
            boolean clear = saving / 2 - size / 50.0 >= needed;
            if (clear || plainSize > SMALL || 2 * saving < needed) {
                return clear;
            }
        }
        long measured = json.gzipped() ? gzippedSize(datum) : datum.json().skip(Long.MAX_VALUE);
        estimate.add((double) measured / size);
        return measured - size >= needed;
    }

    private Estimate estimateFor(Kind kind) {
        Estimate estimate = estimates.get(kind);
        if (estimate == null) {
            estimate = new Estimate();
            estimates.put(kind, estimate);
        }
        return estimate;
    }

    /** With the header that names the coding. */
    private static long gzippedSize(ExactDatum datum) {
        long[] size = {ContentCoding.GZIP.headerSize()};
        OutputStream counting = new OutputStream() {

            @Override
            public void write(int unit) {
                size[0]++;
            }

            @Override
            public void write(byte[] bytes, int from, int length) {
                size[0] += length;
            }
        };
        try (OutputStream gzip = BodyCompression.GZIP.compressing(counting)) {
            datum.json().transferTo(gzip);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        return size[0];
    }
}
