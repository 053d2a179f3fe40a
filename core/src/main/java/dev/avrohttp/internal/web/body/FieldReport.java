package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.Projectable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Who reads which fields of one route's answers. It holds only names, and no more than a bound of them. */
public final class FieldReport {
    /** For a route that is not reported. */
    public static final FieldReport NONE = new FieldReport(false);

    private static final int MAX_FIELDS = 1000;
    private static final int MAX_MISSING = 100;
    private static final int MAX_READERS = 16;

    private final boolean enabled;
    private final LongAdder callsThatSaid = new LongAdder();
    private final LongAdder projectedCalls = new LongAdder();

    /** For each field that the route has answered with, whether a caller's class reads it. */
    private final Map<String, Boolean> fields = new ConcurrentHashMap<>();

    /** The masks that have been entered there lately. */
    private final Set<String> masks = ConcurrentHashMap.newKeySet();

    /** For each type that the answers are read as, what its last schema has lacked. */
    private final Map<Integer, List<String>> missing = new ConcurrentHashMap<>();

    private volatile @Nullable String wholeBecause;

    FieldReport(boolean enabled) {
        this.enabled = enabled;
    }

    /** Counts a call that has told the server what it reads. */
    public void callerReads(FieldMask mask, Projectable<?> whole) {
        if (!enabled) {
            return;
        }
        callsThatSaid.increment();
        if (masks.size() > MAX_READERS) {
            masks.clear();
        }
        if (masks.add(System.identityHashCode(whole) + whole.schema().id() + mask.text())) {
            List<String> names = whole.fieldNames();
            for (int number = 0; number < names.size(); number++) {
                if (fields.size() < MAX_FIELDS || fields.containsKey(names.get(number))) {
                    fields.merge(names.get(number), mask.keeps(number), Boolean::logicalOr);
                }
            }
        }
    }

    /** Notes what one of a client's readers has missed in its last answer. A hash stands for it, so that no class is held. */
    public void readerMisses(int reader, List<String> properties) {
        if (enabled && properties.isEmpty()) {
            missing.remove(reader);
        } else if (enabled && (missing.size() < MAX_READERS || missing.containsKey(reader))) {
            missing.put(reader, properties.subList(0, Math.min(MAX_MISSING, properties.size())));
        }
    }

    public void projected() {
        if (enabled) {
            projectedCalls.increment();
            wholeBecause = null;
        }
    }

    public void stayedWhole(String reason) {
        if (enabled) {
            wholeBecause = reason;
        }
    }

    /** Adds its members to a route's row. A route that has had nothing to do with projection gets none. */
    void describe(Map<String, Object> row, long calls) {
        if (projectedCalls.sum() > 0) {
            row.put("projectedCalls", projectedCalls.sum());
        }
        String reason = wholeBecause;
        if (reason != null) {
            row.put("wholeBecause", reason);
        }
        if (callsThatSaid.sum() > 0) {
            row.put(
                    "unreadFields",
                    fields.entrySet().stream()
                            .filter(field -> !field.getValue())
                            .map(Map.Entry::getKey)
                            .sorted()
                            .toList());
            row.put("callsThatDidNotSay", Math.max(0, calls - callsThatSaid.sum()));
        }
        if (!missing.isEmpty()) {
            row.put(
                    "missingProperties",
                    missing.values().stream()
                            .flatMap(List::stream)
                            .distinct()
                            .sorted()
                            .toList());
        }
    }
}
