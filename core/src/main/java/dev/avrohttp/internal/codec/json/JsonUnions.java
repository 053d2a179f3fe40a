package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Which branches of a union plain JSON can tell apart. */
public final class JsonUnions {

    private static final String RECORD = "record ";

    private JsonUnions() {}

    /** For each branch, whether another one looks the same, so that it is written wrapped. */
    public static boolean[] wrappedInPlain(UnionBinding union) {
        List<String> looks = union.branches().stream().map(JsonUnions::look).toList();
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
    private static String look(Binding branch) {
        if (branch instanceof ScalarBinding scalar) {
            return new ScalarMapping(scalar).kind(JsonForm.PLAIN).name();
        }
        return switch (branch.schema().getType()) {
            case RECORD ->
                RECORD
                        + branch.schema().getFields().stream()
                                .map(Schema.Field::name)
                                .sorted()
                                .toList();
            case ENUM -> JsonMapping.Kind.STRING.name();
            default -> branch.schema().getType().getName();
        };
    }
}
