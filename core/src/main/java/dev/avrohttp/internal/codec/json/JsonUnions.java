package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Which branches of a union plain JSON can tell apart. */
public final class JsonUnions {

    private static final String RECORD = "record ";

    /** One instance for each look of a record, so that comparing two takes no time however many fields they have. */
    private final Map<String, String> distinct = new HashMap<>();

    private final IdentityHashMap<Schema, String> records = new IdentityHashMap<>();

    JsonUnions() {}

    /** For each branch, whether another one looks the same, so that it is written wrapped. */
    public static boolean[] wrappedInPlain(UnionBinding union) {
        return new JsonUnions().wrapped(union);
    }

    boolean[] wrapped(UnionBinding union) {
        List<String> looks = union.branches().stream().map(this::look).toList();
        Map<String, Long> counts = looks.stream().collect(Collectors.groupingBy(look -> look, Collectors.counting()));
        boolean mapAndRecord = counts.containsKey("map") && looks.stream().anyMatch(look -> look.startsWith(RECORD));
        boolean[] wrapped = new boolean[looks.size()];
        for (int i = 0; i < wrapped.length; i++) {
            String look = looks.get(i);
            wrapped[i] = counts.getOrDefault(look, 0L) > 1
                    || (mapAndRecord && (look.equals("map") || look.startsWith(RECORD)));
        }
        return wrapped;
    }

    /** Every field is written, so records look alike only if their fields have the same names. */
    private String look(Binding branch) {
        if (branch instanceof ScalarBinding scalar) {
            return new ScalarMapping(scalar).kind(JsonForm.PLAIN).name();
        }
        return switch (branch.schema().getType()) {
            case RECORD ->
                records.computeIfAbsent(
                        branch.schema(),
                        record -> distinct.computeIfAbsent(
                                RECORD
                                        + record.getFields().stream()
                                                .map(Schema.Field::name)
                                                .sorted()
                                                .toList(),
                                look -> look));
            case ENUM -> JsonMapping.Kind.STRING.name();
            default -> branch.schema().getType().getName();
        };
    }
}
