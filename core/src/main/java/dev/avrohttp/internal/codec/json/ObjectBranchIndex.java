package dev.avrohttp.internal.codec.json;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.core.JsonToken;

/** Narrows down which of a union's many records a bare object could be. Each is filed under a field that it cannot lack. */
final class ObjectBranchIndex {
    private final Map<String, List<Integer>> byField = new HashMap<>();
    private final List<Integer> others = new ArrayList<>();

    ObjectBranchIndex(JsonMapping[] branches, int[] objects) {
        for (int object : objects) {
            String field = branches[object] instanceof RecordMapping record ? record.rarestRequiredField() : "";
            (field.isEmpty() ? others : byField.computeIfAbsent(field, key -> new ArrayList<>(1))).add(object);
        }
    }

    int[] candidates(JsonTape tape, int start) {
        Set<String> names = new TreeSet<>();
        List<Integer> found = new ArrayList<>(others);
        for (int at = start + 1; tape.token(at) != JsonToken.END_OBJECT; at = tape.after(at + 1)) {
            String name = LooseNames.fold(tape.text(at));
            if (names.add(name)) {
                found.addAll(byField.getOrDefault(name, List.of()));
            }
        }
        return found.stream().mapToInt(Integer::intValue).sorted().toArray();
    }
}
