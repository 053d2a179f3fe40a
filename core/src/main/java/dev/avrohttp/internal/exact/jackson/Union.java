package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The shapes that one position of the JSON can have, while a schema is built and after. */
final class Union {
    static final int NULL = 0;
    static final int LEAF = 1;

    /** Up to here, a branch's number takes one byte. */
    private static final int MAX_BRANCHES = 64;

    final Shape.Choice choice = new Shape.Choice();

    private final WritePlan plan;
    private @Nullable Union items;
    private @Nullable Union values;

    /** Thrown for a shape that only a new schema can have. */
    static final class Outgrown extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Outgrown() {
            super(null, null, false, false);
        }
    }

    Union(WritePlan plan) {
        plan.requireUnfinished();
        this.plan = plan;
        choice.branches().addAll(List.of(Shape.Mark.NULL, Shape.Mark.LEAF));
    }

    /** Returns the number of a shape's branch, which it adds if need be, or {@link #LEAF} if there is no room. */
    int branch(Shape shape) {
        List<Shape> branches = choice.branches();
        if (!branches.contains(shape)) {
            if (branches.size() == MAX_BRANCHES
                    || (shape instanceof Shape.Items && branches.stream().anyMatch(Shape.Items.class::isInstance))) {
                return LEAF;
            }
            plan.requireUnfinished();
            branches.add(shape);
        }
        return branches.indexOf(shape);
    }

    /** A union has one array and one map at most, so all collections in one position share their items' union. */
    Union items() {
        items = items == null ? new Union(plan) : items;
        return items;
    }

    Union values() {
        values = values == null ? new Union(plan) : values;
        return values;
    }
}
