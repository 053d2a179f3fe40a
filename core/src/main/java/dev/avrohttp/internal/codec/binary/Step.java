package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;

/** One node of a plan: how to read what the writer wrote. A step with no target passes over the value. */
sealed interface Step {

    /** A step with no steps inside. The interpreter and compiled code both call it as it is. */
    sealed interface Leaf extends Step {
        @Nullable
        Object read(BinaryInput in, int depth);
    }

    /** A primitive or fixed value. {@code from} is the writer's logical type where the value needs converting. */
    record Scalar(
            Type written,
            int size,
            @Nullable ScalarBinding target,
            @Nullable Logical from) implements Leaf {

        /** Whether the value reaches the record as it is, but for a promotion. */
        boolean isDirect() {
            return target != null && target.isPlain() && from == null;
        }

        /** Whether writer and reader have the same type. */
        boolean isUnchanged() {
            return target != null && target.type() == written && from == null;
        }

        // The JIT folds these comparisons for a constant step, which it would not do for a switch.
        @Override
        public @Nullable Object read(BinaryInput in, int depth) {
            if (written == Type.NULL) {
                return null;
            }
            if (target == null) {
                skip(in);
                return null;
            }
            if (from == null) {

                return target.converter().wrap(raw(in, target.type()));
            }
            Object value = from.toJava(raw(in, written));
            try {
                return target.converter()
                        .wrap(Objects.requireNonNull(target.logical()).toRawExactly(value));
            } catch (Fault fault) {
                throw fault.because(AvroHttpException.Reason.INCOMPATIBLE);
            }
        }

        private Object raw(BinaryInput in, Type as) {
            if (as == Type.STRING) {
                return in.readString();
            }
            if (written == Type.INT || written == Type.LONG) {
                long value = written == Type.INT ? in.readInt() : in.readLong();
                if (as == Type.LONG) {
                    return value;
                }
                if (as == Type.INT) {
                    return (int) value;
                }
                return as == Type.FLOAT ? (Object) (float) value : (Object) (double) value;
            }
            if (as == Type.BYTES || as == Type.FIXED) {
                return in.readFixed(written == Type.FIXED ? size : in.readLength());
            }
            if (as == Type.DOUBLE) {
                return written == Type.FLOAT ? (double) in.readFloat() : in.readDouble();
            }
            return as == Type.FLOAT ? (Object) in.readFloat() : (Object) in.readBoolean();
        }

        private void skip(BinaryInput in) {
            if (written == Type.STRING || written == Type.BYTES) {
                in.take(in.readLength());
            } else if (written == Type.INT) {
                in.readInt();
            } else if (written == Type.LONG) {
                in.readLong();
            } else if (written == Type.BOOLEAN) {
                in.readBoolean();
            } else {
                in.take(size);
            }
        }
    }

    /** An enum. {@code values} has the reader's value for each of the writer's symbols, or null where there is none. */
    @SuppressWarnings("ArrayRecordComponent")
    record Symbol(
            Schema written,
            @Nullable Object[] values,
            @Nullable EnumBinding target) implements Leaf {
        @Override
        public @Nullable Object read(BinaryInput in, int depth) {
            int index = in.readIndex(values.length, "an enum");
            Object value = values[index];
            if (value == null && target != null) {
                throw refusal(target, written.getEnumSymbols().get(index));
            }
            return value;
        }

        static Fault refusal(EnumBinding target, String symbol) {
            return target.unknown(symbol)
                    .because(AvroHttpException.Reason.INCOMPATIBLE)
                    .hint("Add the symbol to the reader's enum, or give that enum a default.");
        }
    }

    /** An array of numbers that need no promotion. */
    record Numbers(Type item) implements Leaf {
        @Override
        public Object read(BinaryInput in, int depth) {
            in.descend(depth);
            return NumberList.read(item, in);
        }
    }

    /** An array of floats or of doubles that the reader does not take. Each block is passed at once. */
    record SkippedBlocks(int itemSize) implements Leaf {
        @Override
        public @Nullable Object read(BinaryInput in, int depth) {
            in.descend(depth);
            for (int count = in.readBlock(itemSize); count > 0; count = in.readBlock(itemSize)) {
                in.take(count * itemSize);
            }
            return null;
        }
    }

    /** A union's branch, or the item of an array or map, that the reader cannot take. Only a body that uses it is refused. */
    record Refusal(Fault fault) implements Leaf {
        @Override
        public Object read(BinaryInput in, int depth) {
            throw fault.copy();
        }
    }

    /** The same for a type that matches none of the reader's. A peer's schema can have very many, so it is worded on use. */
    record Mismatch(Schema written, Binding target) implements Leaf {
        @Override
        public Object read(BinaryInput in, int depth) {
            throw fault();
        }

        Fault fault() {
            boolean renamed = Matching.isNamed(written)
                    && written.getType() == target.schema().getType()
                    && !written.getName().equals(target.schema().getName());
            return Fault.incompatible(target.describe(), Binding.describe(written) + " in the writer's schema")
                    .hint(
                            renamed
                                    ? "If the type was renamed, add the writer's name to its aliases in the reader's schema."
                                    : "Keep the type, or add a new field for the new type.");
        }
    }

    /** A value with parts that the application's conversion takes. Its parts run on the interpreter. */
    record Converted(Step underlying, ConvertedBinding target) implements Leaf {
        @Override
        public Object read(BinaryInput in, int depth) {
            return target.wrap(ReadInterpreter.read(underlying, in, depth));
        }
    }

    /** An array, or a map if there is a key. Each item takes at least {@code itemSize} bytes of the body and {@code footprint} of memory. */
    record Items(@Nullable Step key, Step value, int itemSize, boolean kept, int footprint) implements Step {}

    record Union(List<Step> branches) implements Step {}

    /** What the value of a union's branch takes in memory. A record charges for itself. */
    static int footprint(Step branch) {
        if (branch instanceof Scalar scalar) {
            return Footprint.of(scalar.target());
        }
        return branch instanceof Numbers
                        || branch instanceof Converted
                        || (branch instanceof Items items && items.kept())
                ? 2 * Footprint.STRING
                : 0;
    }

    /** A field that the writer wrote. It has no target if the reader does not know it. */
    record Field(
            String name,
            boolean sensitive,
            Step step,
            @Nullable FieldBinding target) {}

    /** A record. The planner fills it in after it exists, for recursion; then it does not change. */
    final class Fields implements Step {
        final @Nullable RecordBinding target;
        final List<Field> written = new ArrayList<>();
        final List<DefaultValue> defaults = new ArrayList<>();

        /** See {@link Limits#maxWeight}. */
        int weight;

        int defaultsFootprint;

        /** Set if the record did not resolve, which steps that were planned within it cannot have known. */
        @Nullable
        Fault refusal;

        /** The memory of one record, with its defaults. */
        int footprint() {
            return target == null ? 0 : target.footprint() + defaultsFootprint;
        }

        Fields(@Nullable RecordBinding target) {
            this.target = target;
        }
    }
}
