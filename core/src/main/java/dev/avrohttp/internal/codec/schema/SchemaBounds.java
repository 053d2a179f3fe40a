package dev.avrohttp.internal.codec.schema;

import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;

/** Refuses a schema whose smallest value is endless, too deep or too heavy. */
final class SchemaBounds {

    private static final Size OPEN = new Size(0, 0);

    private final Limits limits;
    private final IdentityHashMap<Schema, Size> sizes = new IdentityHashMap<>();
    private final Set<Schema> visited = Collections.newSetFromMap(new IdentityHashMap<>());

    SchemaBounds(Limits limits) {
        this.limits = limits;
    }

    void check(Schema root) {
        List<Schema> records = new ArrayList<>();
        Deque<Schema> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            Schema schema = pending.pop();
            if (!visited.add(schema)) {
                continue;
            }
            switch (schema.getType()) {
                case RECORD -> {
                    records.add(schema);
                    size(schema, 1);
                    schema.getFields().forEach(field -> pending.push(field.schema()));
                }
                case UNION -> pending.addAll(schema.getTypes());
                case ARRAY -> pending.push(schema.getElementType());
                case MAP -> pending.push(schema.getValueType());
                default -> {}
            }
        }
        requireWayOut(records);
    }

    /** Measures what a record holds in any case: itself and the records in its fields, with no union between. */
    @SuppressWarnings("ReferenceEquality")
    private Size size(Schema record, int depth) {
        Size known = sizes.putIfAbsent(record, OPEN);
        if (known == OPEN) {
            throw endless(record);
        }
        if (known != null) {
            return known;
        }
        if (depth > limits.maxDepth()) {
            throw limits.tooDeep();
        }
        long weight = Limits.RECORD_WEIGHT;
        int height = 0;
        for (Schema.Field field : record.getFields()) {
            if (field.schema().getType() == Schema.Type.RECORD) {
                Size inner = size(field.schema(), depth + 1);
                weight += inner.weight();
                height = Math.max(height, inner.height());
            }
        }
        if (height >= limits.maxDepth()) {
            throw limits.tooDeep();
        }
        if (weight > limits.maxWeight(0)) {
            throw limits.tooHeavy();
        }
        Size size = new Size(weight, height + 1);
        sizes.put(record, size);
        return size;
    }

    /** Finds the records that can have a finite value, working up from those that need no other record. */
    private static void requireWayOut(List<Schema> records) {
        IdentityHashMap<Schema, Integer> unmet = new IdentityHashMap<>();
        IdentityHashMap<Schema, List<Need>> neededBy = new IdentityHashMap<>();
        Deque<Schema> finite = new ArrayDeque<>();
        for (Schema record : records) {
            int needs = 0;
            for (Schema.Field field : record.getFields()) {
                List<Schema> options = field.schema().isUnion() ? field.schema().getTypes() : List.of(field.schema());
                if (!options.isEmpty() && options.stream().allMatch(option -> option.getType() == Schema.Type.RECORD)) {
                    Need need = new Need(record);
                    options.forEach(option -> neededBy.computeIfAbsent(option, key -> new ArrayList<>())
                            .add(need));
                    needs++;
                }
            }
            if (needs == 0) {
                finite.add(record);
            } else {
                unmet.put(record, needs);
            }
        }
        while (!finite.isEmpty()) {
            for (Need need : neededBy.getOrDefault(finite.pop(), List.of())) {
                if (!need.met
                        && unmet.compute(need.owner, (key, count) -> count == null || count == 1 ? null : count - 1)
                                == null) {
                    finite.add(need.owner);
                }
                need.met = true;
            }
        }
        records.stream().filter(unmet::containsKey).findFirst().ifPresent(record -> {
            throw endless(record);
        });
    }

    private static Fault endless(Schema record) {
        return PeerSchemaParser.invalid("one in which " + Excerpt.name(record.getFullName())
                + " always contains itself, so that no value could end");
    }

    private record Size(long weight, int height) {}

    /** A field that takes one of some records and nothing else. */
    private static final class Need {
        private final Schema owner;
        private boolean met;

        Need(Schema owner) {
            this.owner = owner;
        }
    }
}
