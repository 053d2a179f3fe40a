package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.JsonReason.StaysJson;
import dev.avrohttp.internal.exact.form.JsonTranscoder;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/**
 * Writes one type of body in the exact form. It walks a value once, unless it checks itself: then Jackson writes the value first. Its schema
 * grows as values show classes that no declaration did.
 */
public final class ExactWriter {
    private static final Log logger = LogFactory.getLog(ExactWriter.class);

    private final ExactMapper owner;
    private final ObjectMapper mapper;
    private final Class<?> valueClass;
    private final @Nullable JavaType declared;
    private final String name;
    private final LearnedClasses learned = new LearnedClasses();
    private final AtomicBoolean checking = new AtomicBoolean();
    private final SizeHint sizeHint = new SizeHint();
    private volatile @Nullable SchemaWriter version;

    /** Why every body of this type stays JSON, once that is known. */
    private volatile @Nullable StaysJson verdict;

    /**
     * A body that has been written.
     *
     * @param isProjected whether it lacks a property that the value has. Nothing is known of the whole value's JSON then.
     * @param saved the least that its JSON is longer, in bytes
     * @param gains whether enough of it lies outside leaves for it to be quicker than JSON
     * @param hasNewClass whether one of its leaves will be compiled code in the next body
     * @param firstLeaf where its first leaf stands, if it has any
     * @param nanos the time that writing took
     */
    public record Written(
            ExactDatum datum,
            boolean hasProjectedSchema,
            boolean isProjected,
            long saved,
            boolean gains,
            boolean hasNewClass,
            @Nullable String firstLeaf,
            String name,
            long nanos) {
        /** See {@link StaysJson#written}. */
        public Object asJson() {
            return new WrittenJson(datum::json);
        }
    }

    ExactWriter(ExactMapper owner, Class<?> valueClass, @Nullable JavaType declared) {
        this.owner = owner;
        this.mapper = owner.mapper();
        this.valueClass = valueClass;
        this.declared = declared;
        this.name = ExactMapper.nameOf(declared == null ? mapper.constructType(valueClass) : declared);
    }

    /** The name of the class of the body, or of its items. */
    public String name() {
        return name;
    }

    /** About how much memory it holds. */
    long weight() {
        SchemaWriter current = version;
        return current == null ? 0 : current.weight;
    }

    /** Throws {@link StaysJson} for a body that goes as JSON, which includes one that fails. */
    public Written write(Object value, WriteConditions conditions) {
        SchemaWriter current = versionFor(value);
        Projection projection = conditions.projector().project(current);
        boolean checked = current.checked;
        int capacity = hintFor(projection).reserve(conditions);
        // The check would call every getter, so a projected body has none.
        if ((!checked || (projection == null && conditions.sampled().getAsBoolean()))
                && checking.compareAndSet(false, true)) {
            try {
                return writeChecked(value, current, capacity, conditions);
            } finally {
                checking.set(false);
            }
        }
        if (!checked) {
            throw JsonReason.UNCHECKED.exception();
        }
        Limits limits = conditions.limits();
        Room room = new Room(conditions.account(), conditions.overflow(), limits.maxBodySize());
        ExactSchema schema = projection == null ? current.exact : projection.schema;
        long start = System.nanoTime();
        try (ExactOutput out = new ExactOutput(mapper, schema, projection, learned, capacity, limits, room, false)) {
            RuntimeException failure = walk(value, current, out);
            if (failure != null) {
                throw out.abandoned
                        ? JsonReason.MEMORY.exception()
                        : JsonReason.FAILED.exception(WrittenJson.failing(failure));
            }
            if (out.isProjected && out.hasSharedState()) {
                current.sharesState = true;
                // A second walk is the lesser evil, where one is possible.
                if (!out.hasSingleUse && !room.isLeaving()) {
                    throw JsonReason.CONTEXT.exception();
                }
            }
            if (room.isLeaving()) {
                throw (room.hasRefused() ? JsonReason.MEMORY : JsonReason.PAST_LIMIT).exception(WrittenJson.SENT);
            }
            return finish(schema, out, limits, System.nanoTime() - start);
        }
    }

    private SizeHint hintFor(@Nullable Projection projection) {
        return projection == null ? sizeHint : projection.sizeHint;
    }

    private SchemaWriter versionFor(Object value) {
        SchemaWriter current = version;
        // With no walk, only the body itself can show what it holds. An Optional may have been empty so far.
        if (verdict == null && (current == null || (current.root.isTrivial() && value instanceof Optional))) {
            learned.addContents(SiteKey.ROOT, List.of(value));
        }
        if (verdict == null && (current == null || current.learned != learned.size())) {
            current = plan();
            owner.reweigh();
        }
        StaysJson staysJson = verdict;
        if (staysJson != null || current == null || current.root.isTrivial()) {
            throw staysJson != null ? staysJson : JsonReason.MOSTLY_LEAVES.exception();
        }
        return current;
    }

    private synchronized @Nullable SchemaWriter plan() {
        SchemaWriter current = version;
        int size = learned.size();
        if (current == null || current.learned != size) {
            try {
                WritePlan plan = new WritePlan(owner, learned.snapshot());
                version = new SchemaWriter(plan, plan.root(valueClass, declared), size);
            } catch (RuntimeException | LinkageError | StackOverflowError unknown) {
                verdict = JsonReason.MOSTLY_LEAVES.exception();
            }
        }
        return version;
    }

    /** Returns the failure that Jackson would have had, if there is one. */
    private @Nullable RuntimeException walk(Object value, SchemaWriter current, ExactOutput out) {
        try {
            current.root.writer().write(out, value);
            if (out.room.isLeaving()) {
                out.follow(JsonTranscoder.Extent.WHOLE);
            }
            return null;
        } catch (Throwable ex) {
            return out.abandoned ? JsonReason.MEMORY.exception() : WalkFailures.asJacksons(ex, out);
        } finally {
            if (out.hasSingleUse) {
                verdict = JsonReason.SINGLE_USE.exception();
            }
            // One that has not fitted has asked for more than it has had.
            hintFor(out.projection).expect(out.room.hasRefused() ? 2L * out.size() : out.demand() + 16L);
        }
    }

    /** Whatever goes wrong after Jackson has written the value, its JSON is what is sent. */
    private Written writeChecked(Object value, SchemaWriter current, int capacity, WriteConditions conditions) {
        Room room = new Room(
                conditions.account(), conditions.overflow(), conditions.limits().maxJsonSize());
        SelfCheck check = new SelfCheck(room);
        try {
            (declared == null ? mapper.writer() : mapper.writerFor(declared)).writeValue(check, value);
        } catch (RuntimeException failure) {
            throw JsonReason.FAILED.exception(WrittenJson.failing(failure));
        }
        WrittenJson json = new WrittenJson(check::json);
        if (room.isLeaving() || room.hasRefused()) {
            if (current.checked) {
                sizeHint.renew();
            } else {
                sizeHint.expect(check.size());
            }
            throw (room.hasRefused() ? JsonReason.MEMORY : JsonReason.PAST_LIMIT).exception(json);
        }
        Room held = new Room(conditions.account(), null, 0);
        long start = System.nanoTime();
        try (ExactOutput out =
                new ExactOutput(mapper, current.exact, null, learned, capacity, conditions.limits(), held, true)) {
            RuntimeException failure = walk(value, current, out);
            long nanos = System.nanoTime() - start;
            if (out.abandoned || out.hasSingleUse) {
                throw (out.abandoned ? JsonReason.MEMORY : JsonReason.SINGLE_USE).exception(json);
            }
            String path = failure != null
                    ? SelfCheck.pathOf(out.failedAt())
                    : check.difference(new ExactDatum(current.exact, out.bytes()));
            if (path != null) {
                distrust(path);
                throw new StaysJson(JsonReason.DIFFERS, path, json);
            }
            if (out.hasSharedState()) {
                current.sharesState = true;
            }
            current.checked = true;
            try {
                Written written = finish(current.exact, out, conditions.limits(), nanos);
                conditions.account().release(check.size());
                return written;
            } catch (StaysJson staysJson) {
                throw staysJson.reason().exception(json);
            }
        }
    }

    private void distrust(String path) {
        verdict = new StaysJson(JsonReason.DIFFERS, path, null);
        logger.warn("A body of " + name + " has differed from Jackson's JSON at " + path
                + " when it was written for Avro. Jackson's JSON has been sent, and this type stays JSON."
                + " A getter that gives another value each time does this, and so does a value that can be read only once"
                + " or that another thread changes. If none of these is the cause, please report it to Avro HTTP.");
    }

    private Written finish(ExactSchema schema, ExactOutput out, Limits limits, long nanos) {
        ExactDatum datum = new ExactDatum(schema, out.bytes());
        boolean gains = ExactMapper.gains(out.size(), out.leaves, out.leafBytes);
        // The body's own union takes a byte, and each very long string up to two more than is counted.
        long saved = out.saved - 1 - out.size() / 4096;
        Written written = new Written(
                datum,
                out.projection != null,
                out.isProjected,
                saved,
                gains,
                out.hasNewClass,
                out.firstLeaf,
                name,
                nanos);
        JsonReason obstacle =
                out.obstacle != null || isWithin(datum, out, limits) ? out.obstacle : JsonReason.PAST_LIMIT;
        if (obstacle != null) {
            throw obstacle.exception(written.asJson());
        }
        return written;
    }

    private static boolean isWithin(ExactDatum datum, ExactOutput out, Limits limits) {
        KnownSchema schema = datum.schema().known();
        if (out.size() > limits.maxBodySize() - schema.text().length - 128
                || out.items > limits.maxItems()
                || schema.text().length > limits.maxSchemaSize()
                || datum.schema().nesting() > limits.maxDepth()) {
            return false;
        }
        try {
            return (long) out.size() * datum.schema().expansion() <= limits.maxJsonSize()
                    || datum.check(limits) <= limits.maxJsonSize();
        } catch (Fault pastLimit) {
            return false;
        }
    }
}
