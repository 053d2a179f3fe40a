package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A Java type bound in one direction.
 *
 * @param translation none where the binding takes or gives the Java value as it is
 * @param footprint the bytes that a translated value takes beyond those of the value that was read
 */
record BoundValue(Binding binding, @Nullable Translation translation, int footprint) {

    static BoundValue of(Binding binding) {
        return new BoundValue(binding, null, 0);
    }

    static UnionBinding union(List<Binding> branches) {
        return UnionBinding.of(
                Schema.createUnion(branches.stream().map(Binding::schema).toList()), List.copyOf(branches));
    }

    boolean isNullable() {
        return binding.schema().isNullable();
    }

    /** Null comes first, so that it can be the field's default. */
    BoundValue orNull() {
        if (isNullable()) {
            return this;
        }
        List<Binding> branches = new ArrayList<>(List.of(Scalars.plain(Schema.Type.NULL, Void.class)));
        branches.addAll(binding instanceof UnionBinding union ? union.branches() : List.of(binding));
        return new BoundValue(union(branches), translation, footprint);
    }
}
