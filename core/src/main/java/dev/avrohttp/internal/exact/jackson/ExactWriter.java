package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/** Writes one type of body in the exact form. Its schema grows as values show classes that no declaration did. */
public final class ExactWriter {
    private static final int MAX_SIZE_HINT = 256 << 10;

    private final Supplier<WritePlan> planner;
    private final ObjectMapper mapper;
    private final String name;
    private volatile WritePlan plan;

    /** The size of a recent body, to start a buffer that seldom grows. A stale one costs only a copy. */
    private int sizeHint = 128;

    /**
     * A body that has been written.
     *
     * @param saved about how many bytes more its JSON has
     * @param gains whether enough of it lies outside leaves for it to be quicker than JSON
     * @param firstLeaf where its first leaf stands, if it has any
     * @param name the name of the class of the body, or of its items
     * @param nanos the time that writing took, if its caller has measured that
     */
    public record Written(
            ExactDatum datum,
            long saved,
            boolean gains,
            @Nullable String firstLeaf,
            String name,
            long nanos) {
        public Written taking(long time) {
            return new Written(datum, saved, gains, firstLeaf, name, time);
        }
    }

    ExactWriter(ScalarProbes probes, Class<?> valueClass, @Nullable JavaType declared) {
        ObjectMapper mapper = probes.mapper;
        Map<List<Object>, Set<Class<?>>> learned = new HashMap<>();
        SerializationContext context = mapper._serializationContext();
        ValueSerializer<Object> serializer = declared == null
                ? context.findTypedValueSerializer(valueClass, true)
                : context.findTypedValueSerializer(declared, true);
        this.mapper = mapper;
        this.name = ExactMapper.nameOf(declared == null ? mapper.constructType(valueClass) : declared);
        this.planner = () -> new WritePlan(probes, mapper.constructType(valueClass), serializer, learned);
        this.plan = planner.get();
    }

    /** Throws {@link JsonReason.StaysJson} for a value that has to be left to Jackson, which includes any that Jackson fails on. */
    public Written write(Object value, Limits limits, MemoryAccount account) {

        while (true) {
            WritePlan current = plan;
            if (current.isTrivial()) {
                throw JsonReason.MOSTLY_LEAVES.exception();
            }
            long before = account.used();
            try (ExactOutput out = new ExactOutput(mapper, sizeHint, limits, account)) {
                current.root().write(out, value);
                if (!out.outgrown) {
                    return finish(new ExactDatum(current.schema(), out.bytes()), out, limits);
                }
                account.releaseTo(before);
                replace(current);
            } catch (Throwable ex) {
                account.releaseTo(before);
                throw ExactMapper.staysJson(ex);
            }
        }
    }

    private synchronized void replace(WritePlan outgrown) {
        if (plan.equals(outgrown)) {
            plan = planner.get();
        }
    }

    private Written finish(ExactDatum datum, ExactOutput out, Limits limits) {
        int size = out.size();
        KnownSchema schema = datum.schema().known();
        if (size > limits.maxBodySize() - schema.text().length - 128
                || schema.text().length > limits.maxSchemaSize()
                || datum.schema().nesting() > limits.maxDepth()) {
            throw JsonReason.PAST_LIMIT.exception();
        }
        if ((long) size * datum.schema().expansion() > limits.maxJsonSize()) {
            datum.check(limits);
        }
        int wanted = (int) Math.min(MAX_SIZE_HINT, out.demand() + 16L);
        if (sizeHint < wanted || sizeHint > 2 * wanted) {
            sizeHint = wanted;
        }
        return new Written(
                datum, out.saved, ExactMapper.gains(size, out.leaves, out.leafBytes), out.firstLeaf, name, 0);
    }
}
