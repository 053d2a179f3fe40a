package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.projection.FieldMask;
import java.util.IdentityHashMap;

/** Copies a binding without the fields that a mask leaves out. The copy is only for writing: it takes the same values, and keeps their schemas. */
public final class ProjectedBindings {
    private final FieldMask mask;
    private final IdentityHashMap<RecordBinding, RecordBinding> records = new IdentityHashMap<>();

    private ProjectedBindings(FieldMask mask) {
        this.mask = mask;
    }

    public static Binding of(Binding whole, FieldMask mask) {
        return new ProjectedBindings(mask).copy(whole);
    }

    private Binding copy(Binding binding) {
        if (binding instanceof RecordBinding record) {
            return records.containsKey(record) ? records.get(record) : record(record);
        }
        if (binding instanceof UnionBinding union) {
            return UnionBinding.of(
                    union.schema(), union.branches().stream().map(this::copy).toList());
        }
        if (binding instanceof ArrayBinding array) {
            return new ArrayBinding(array.schema(), copy(array.item()));
        }
        if (binding instanceof MapBinding map) {
            return new MapBinding(map.schema(), map.key(), copy(map.value()));
        }
        return binding instanceof ConvertedBinding converted
                ? new ConvertedBinding(copy(converted.underlying()), converted.conversion())
                : binding;
    }

    private RecordBinding record(RecordBinding whole) {
        RecordBinding record = whole.withoutFields();
        records.put(whole, record);
        record.define(whole.fields().stream()
                .filter(field -> mask.keeps(whole.schema().getFullName(), field.position()))
                .map(field -> new FieldBinding(field.field(), copy(field.binding()), field.sensitive(), field.member()))
                .toList());
        return record;
    }
}
