package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.bytes.Fault;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.jspecify.annotations.Nullable;

/** A union. {@code nullBranch} is -1 where it has none. */
public record UnionBinding(Schema schema, List<Binding> branches, int nullBranch) implements Binding {

    /** Whether this is null and one other type, so that a null check chooses the branch. */
    public boolean isOptional() {
        return nullBranch >= 0 && branches.size() == 2;
    }

    public int branchOf(@Nullable Object value) {
        if (value == null && nullBranch >= 0) {
            return nullBranch;
        }
        if (isOptional()) {
            return 1 - nullBranch;
        }
        if (value instanceof GenericContainer named && named.getSchema() != null) {
            Integer index = schema.getIndexNamed(named.getSchema().getFullName());
            if (index != null && branches.get(index).holds(value)) {
                return index;
            }
        }
        int first = -1;
        for (int i = 0; i < branches.size(); i++) {
            if (branches.get(i).holds(value)) {
                if (value == null || holdsExactly(branches.get(i), value)) {
                    return i;
                }
                first = first < 0 ? i : first;
            }
        }
        if (first < 0) {
            throw Fault.mismatch(describe(), value);
        }
        return first;
    }

    /** Two branches can share a Java class, as times in two units do. */
    private static boolean holdsExactly(Binding branch, Object value) {
        if (branch instanceof ScalarBinding scalar
                && scalar.converter() instanceof ValueConverter.Converted converted) {
            try {
                converted.logical().toRawExactly(value);
            } catch (Fault inexact) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return branches.stream().anyMatch(branch -> branch.holds(value));
    }
}
