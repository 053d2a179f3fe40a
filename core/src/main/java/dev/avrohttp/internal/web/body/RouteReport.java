package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.http.Format;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** Which format each route's bodies have, what that saves, and why some stay JSON. It keeps nothing until it is enabled. */
public final class RouteReport {
    private static final int MAX_ROWS = 512;

    /** The JSON of one body in this many is measured, on its own thread, if it is no larger than this. */
    private static final int SAMPLE = 256;

    private static final int MAX_SAMPLE = 1 << 20;
    private static final Tally[] NO_ROWS = {};

    /** The rows of each route. Every call looks two up, and so makes no key for that. */
    private final BoundedCache<Object, Tally[]> rows = new BoundedCache<>(MAX_ROWS, (Tally[] all) -> all.length);

    private final JsonPreview preview;
    private volatile boolean enabled;

    private record Key(Side side, String method, Object route, boolean request) {}

    RouteReport(JsonPreview preview) {
        this.preview = preview;
    }

    public void enable() {
        enabled = true;
    }

    public boolean isEnabled() {
        return enabled;
    }

    /** The text of {@code route} must hold no identifier. With none, nothing is kept. */
    public Row row(Side side, String method, @Nullable Object route, boolean request) {
        if (!enabled || route == null) {
            return Row.NONE;
        }
        Tally known = find(side, method, route, request);
        return known != null ? known : add(new Key(side, method, route, request));
    }

    private Tally[] rowsOf(Object route) {
        return Objects.requireNonNullElse(rows.get(route), NO_ROWS);
    }

    private @Nullable Tally find(Side side, String method, Object route, boolean request) {
        for (Tally row : rowsOf(route)) {
            if (row.key.side() == side
                    && row.key.request() == request
                    && row.key.method().equals(method)) {
                return row;
            }
        }
        return null;
    }

    /** A route's first calls may come together, and all of them have to get the same row. */
    private synchronized Tally add(Key key) {
        Tally row = find(key.side(), key.method(), key.route(), key.request());
        if (row == null) {
            row = new Tally(key);
            rows.put(key.route(), ObjectUtils.addObjectToArray(rowsOf(key.route()), row));
        }
        return row;
    }

    /** One direction of one route. */
    public interface Row extends BodyListener {
        Row NONE = new Row() {};

        /** Counts a body that Jackson's converter handles. With no reason, the last one still holds. */
        default void stayedJson(@Nullable Obstacle obstacle) {}

        default void stayedJson(JsonReason reason) {
            stayedJson(Obstacle.of(reason));
        }

        /** Notes what keeps the last body from gaining all that it could, if anything does. */
        default void note(@Nullable String remark) {}

        default FieldReport fields() {
            return FieldReport.NONE;
        }
    }

    public List<Map<String, Object>> describe() {
        return rows.values().stream()
                .flatMap(Stream::of)
                .map(Tally::describe)
                .sorted(Comparator.comparing(
                        row -> row.get("side") + " " + row.get("route") + " " + row.get("direction")))
                .toList();
    }

    private final class Tally implements Row {
        private final Key key;
        private final AtomicLong asAvro = new AtomicLong();
        private final LongAdder asJson = new LongAdder();
        private final LongAdder bytes = new LongAdder();
        private final LongAdder bytesAsJson = new LongAdder();
        private final FieldReport fields = new FieldReport(true);

        /** The size of the last sample's JSON, as a multiple of its size on the wire. */
        private volatile double ratio = 1;

        private volatile Format format = Format.JSON;
        private volatile @Nullable String remark;
        private volatile @Nullable Obstacle obstacle;

        Tally(Key key) {
            this.key = key;
        }

        @Override
        public void stayedJson(@Nullable Obstacle cause) {
            asJson.increment();
            if (format != Format.JSON) {
                format = Format.JSON;
            }
            // A peer stops offering because of what has happened before, and that is the better reason.
            if (cause != null && (obstacle == null || cause.reason() != JsonReason.NOT_OFFERED)) {
                obstacle = cause;
            }
        }

        @Override
        public void note(@Nullable String text) {
            remark = text;
        }

        @Override
        public FieldReport fields() {
            return fields;
        }

        @Override
        public void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
            if (metadata.format() == Format.JSON) {
                stayedJson(JsonReason.NAMED);
                return;
            }
            format = metadata.format();
            bytes.add(size + format.addedHeaderBytes(key.request()));
            // The first bodies bring their schemas, so they say little of the later ones.
            long count = asAvro.getAndIncrement();
            if (value != null && size <= MAX_SAMPLE && (count < 4 || count % SAMPLE == 0)) {
                sample(value, size);
            }
            bytesAsJson.add(Math.round(size * ratio));
        }

        private void sample(Object value, long size) {
            try {
                JsonPreview.Text json = preview.of(value, false, 4 * MAX_SAMPLE);
                ratio = json.whole() ? json.bytes().length() / (double) Math.max(1, size) : ratio;
            } catch (RuntimeException unwritable) {
                // The estimate goes by the last sample.
            }
        }

        Map<String, Object> describe() {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("side", key.side().name().toLowerCase(Locale.ROOT));
            row.put("route", (key.method() + " " + key.route()).strip());
            row.put("direction", key.request() ? "request" : "response");
            row.put("format", format.tag());
            row.put("calls", asAvro.get() + asJson.sum());
            row.put("avroCalls", asAvro.get());
            if (asAvro.get() > 0) {
                row.put("avroBytes", bytes.sum());
                row.put("estimatedJsonBytes", bytesAsJson.sum());
            }
            Obstacle cause = Objects.requireNonNullElse(obstacle, Obstacle.of(JsonReason.NOT_OFFERED));
            String text = format == Format.JSON ? cause.text() : remark;
            if (text != null) {
                row.put("reason", text);
            }
            fields.describe(row, asAvro.get() + asJson.sum());
            return row;
        }
    }
}
