package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes the readers that pass over a value which no property takes. They make no object, and return null. They refuse what Jackson refuses
 * even where it skips: malformed text, and what is past its limits.
 */
final class SkippingReaders {
    private final ReadPlan plan;
    private final Map<Shape.Members, ValueReader> objects = new ConcurrentHashMap<>();

    private SkippingReaders(ReadPlan plan) {
        this.plan = plan;
    }

    static ValueReader of(ReadPlan plan, Shape shape) {
        return JitUnit.isFlat(shape) ? new SkippingReaders(plan).reader(shape) : new Warming(plan, shape);
    }

    /** A peer's schema can have any number of parts that nobody reads. So they get code only once enough of their data has come to pay for it. */
    private static final class Warming implements ValueReader {
        private static final int BYTES_FOR_EACH_PART = 2 << 10;
        private static final int MAX_PARTS = 4000;

        private final ReadPlan plan;
        private final Shape shape;

        /** Threads may lose each other's counts, or compile twice. A handle is immutable, so any thread can use one that it sees. */
        private long passed;

        private long needed = 8L * BYTES_FOR_EACH_PART;
        private @Nullable MethodHandle compiled;

        Warming(ReadPlan plan, Shape shape) {
            this.plan = plan;
            this.shape = shape;
        }

        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            MethodHandle code = compiled;
            if (code != null) {
                return (Object) code.invokeExact(in);
            }
            int start = in.position();
            in.skip(shape);
            passed += in.position() - start;
            if (passed >= needed) {
                int parts = countParts();
                needed = parts > MAX_PARTS ? Long.MAX_VALUE : (long) BYTES_FOR_EACH_PART * parts;
                compiled = passed >= needed ? JitUnit.of(new SkippingReaders(plan).reader(shape)) : null;
            }
            return null;
        }

        private int countParts() {
            Set<Shape.Members> seen = new HashSet<>();
            Deque<Shape> pending = new ArrayDeque<>(List.of(shape));
            int parts = 0;
            while (!pending.isEmpty() && parts <= MAX_PARTS) {
                Shape next = pending.remove();
                parts += next instanceof Shape.Mark || next instanceof Scalar ? 0 : 1;
                if (next instanceof Shape.Choice choice) {
                    pending.addAll(choice.branches());
                } else if (next instanceof Shape.Items items) {
                    pending.add(items.item());
                } else if (next instanceof Shape.Entries entries) {
                    pending.add(entries.value());
                } else if (next instanceof Shape.Members members && seen.add(members)) {
                    members.all().forEach(member -> pending.add(member.shape()));
                }
            }
            return parts;
        }
    }

    private ValueReader reader(Shape shape) {
        if (shape instanceof Shape.Choice choice) {
            return plan.choice(choice.branches(), this::reader);
        }
        if (shape instanceof Shape.Members members) {
            return objects.computeIfAbsent(members, this::object);
        }
        if (shape instanceof Shape.Items items) {
            return plan.specialized(new Blocks(false, withoutResult(items.item())));
        }
        if (shape instanceof Shape.Entries entries) {
            return plan.specialized(new Blocks(true, withoutResult(entries.value())));
        }
        if (shape instanceof Shape.Symbols symbols) {
            int size = symbols.texts().size();
            return passing(in -> in.readIndex(size, "an enum"));
        }
        if (shape instanceof Scalar scalar) {
            return scalar(scalar);
        }
        return shape == Shape.Mark.LEAF ? passing(in -> in.skip(shape)) : in -> null;
    }

    private MethodHandle withoutResult(Shape shape) {
        return MethodHandles.dropReturn(JitUnit.of(reader(shape)));
    }

    private static ValueReader scalar(Scalar scalar) {
        return switch (scalar) {
            case INT -> passing(ExactInput::readInt);
            case LONG -> passing(ExactInput::readLong);
            case FLOAT -> passing(in -> in.take(Float.BYTES));
            case DOUBLE -> passing(in -> in.take(Double.BYTES));
            case UUID -> passing(in -> in.take(16));
            case BYTES -> passing(in -> in.take(in.readLength()));
            case STRING -> passing(in -> in.takeText(in.readLength()));
            default -> passing(scalar::read);
        };
    }

    private static ValueReader passing(Consumer<ExactInput> step) {
        return in -> {
            step.accept(in);
            return null;
        };
    }

    /** An object may contain itself, so its properties are planned when its first value comes. */
    private ValueReader object(Shape.Members shape) {
        JitUnit unit = new JitUnit(() -> {
            plan.grow(shape.all().size() + 1);
            List<BeanReaders.Step> steps = shape.all().stream()
                    .map(member -> BeanReaders.skipping(reader(member.shape())))
                    .toList();
            return MethodHandles.insertArguments(BeanReaders.sequence(steps), 0, "");
        });
        return new Properties(MethodHandles.dropReturn(JitUnit.isInlined(shape) ? unit.handle() : JitUnit.of(unit)));
    }

    private record Properties(MethodHandle all) implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            in.enter();
            all.invokeExact(in);
            in.depth++;
            return null;
        }
    }

    /** An array, or with keys a map. */
    private record Blocks(boolean keyed, MethodHandle items) implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            in.enter();
            for (int count = in.readBlock(1); count > 0; count = in.readBlock(1)) {
                for (int i = 0; i < count; i++) {
                    if (keyed) {
                        in.skipName();
                    }
                    items.invokeExact(in);
                }
            }
            in.depth++;
            return null;
        }
    }
}
