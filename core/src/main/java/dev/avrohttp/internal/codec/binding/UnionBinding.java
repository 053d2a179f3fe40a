package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.jspecify.annotations.Nullable;

/**
 * A union.
 *
 * @param nullBranch -1 where it has none
 * @param searched the branches whose values do not carry their type's name. A peer's union has a dozen at most.
 */
@SuppressWarnings("ArrayRecordComponent")
public record UnionBinding(Schema schema, List<Binding> branches, int nullBranch, int[] searched) implements Binding {
    public static UnionBinding of(Schema schema, List<Binding> branches) {
        return new UnionBinding(
                schema,
                branches,
                Objects.requireNonNullElse(schema.getIndexNamed("null"), -1),
                IntStream.range(0, branches.size())
                        .filter(i -> !carriesName(branches.get(i)))
                        .toArray());
    }

    private static boolean carriesName(Binding branch) {
        if (branch instanceof ScalarBinding scalar) {
            return scalar.type() == Schema.Type.FIXED
                    && (scalar.converter() instanceof ValueConverter.Fixed
                            || scalar.converter() instanceof ValueConverter.Unconverted);
        }
        if (branch instanceof EnumBinding symbols) {
            return GenericContainer.class.isAssignableFrom(symbols.javaType());
        }
        return branch instanceof RecordBinding record && record.access() == null;
    }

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
        int branch = find(value);
        if (branch < 0) {
            throw Fault.mismatch(describe(), value);
        }
        return branch;
    }

    private int find(@Nullable Object value) {
        if (value instanceof GenericContainer named && named.getSchema() != null) {
            Integer index = schema.getIndexNamed(named.getSchema().getFullName());
            if (index != null && branches.get(index).holds(value)) {
                return index;
            }
        }
        int branch = search(searched, value);
        // Only the application can hand over a value that needs the long search, such as a BigDecimal for a generic
        // fixed.
        return branch >= 0 ? branch : search(IntStream.range(0, branches.size()).toArray(), value);
    }

    private int search(int[] candidates, @Nullable Object value) {
        int first = -1;
        for (int i : candidates) {
            if (branches.get(i).holds(value)) {
                if (value == null || holdsExactly(branches.get(i), value)) {
                    return i;
                }
                first = first < 0 ? i : first;
            }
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
        return find(value) >= 0;
    }
}
