package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import tools.jackson.core.io.SerializedString;

/** Builds the mappings of one schema. The work for a named type is done once, however many unions refer to it. */
final class MappingFactory {
    private final IdentityHashMap<Binding, JsonMapping> built = new IdentityHashMap<>();
    private final Map<String, SerializedString> names = new HashMap<>();
    private final JsonUnions looks = new JsonUnions();
    private final Map<String, Integer> fieldNames = new HashMap<>();
    private final boolean own;

    /** {@code own} says whether the schema is the application's. */
    MappingFactory(boolean own) {
        this.own = own;
    }

    JsonMapping mapping(Binding binding) {
        JsonMapping known = built.get(binding);
        if (known != null) {
            return known;
        }
        if (binding instanceof RecordBinding record) {
            RecordMapping mapping = new RecordMapping(record);
            built.put(binding, mapping);
            mapping.link(this);
            return mapping;
        }
        if (binding instanceof EnumBinding symbols) {
            JsonMapping mapping = new EnumMapping(symbols);
            built.put(binding, mapping);
            return mapping;
        }
        if (binding instanceof ArrayBinding array) {
            return new ArrayMapping(array, mapping(array.item()));
        }
        if (binding instanceof MapBinding map) {
            return new MapMapping(map, mapping(map.value()));
        }
        if (binding instanceof UnionBinding union) {
            return new UnionMapping(
                    union, union.branches().stream().map(this::mapping).toList(), this);
        }
        if (binding instanceof ConvertedBinding converted) {
            return ConvertedMapping.of(mapping(converted.underlying()), converted::wrap, converted::unwrap);
        }
        ScalarBinding scalar = (ScalarBinding) binding;
        return scalar.type() == Schema.Type.STRING && scalar.isPlain()
                ? new StringMapping(scalar)
                : new ScalarMapping(scalar);
    }

    SerializedString name(Schema branch) {
        return names.computeIfAbsent(branch.getFullName(), SerializedString::new);
    }

    /** A peer's aliases do not name a branch: every union would have to list them all again. */
    Set<String> aliases(Schema branch) {
        return own && Matching.isNamed(branch) ? branch.getAliases() : Set.of();
    }

    boolean[] wrappedInPlain(UnionBinding union) {
        return looks.wrapped(union);
    }

    /** How many fields in the whole schema have each {@linkplain LooseNames#fold folded} name or alias. Whole once all is built. */
    Map<String, Integer> fieldNames() {
        return fieldNames;
    }
}
