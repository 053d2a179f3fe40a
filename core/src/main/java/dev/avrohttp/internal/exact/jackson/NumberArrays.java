package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.reflect.Array;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ValueSerializer;

/** Arrays of {@code int}, {@code long}, {@code float} and {@code double}. Their items need no union. */
final class NumberArrays {
    private static final Map<Class<?>, Scalar> ITEMS = Map.of(
            int[].class,
            Scalar.INT,
            long[].class,
            Scalar.LONG,
            float[].class,
            Scalar.FLOAT,
            double[].class,
            Scalar.DOUBLE);

    private NumberArrays() {}

    static @Nullable ValueWriter writer(
            ScalarProbes probes, WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        Scalar scalar = ITEMS.get(type);
        if (scalar == null
                || !JacksonInternals.lacks(serializer, "_unwrapSingle")
                || !probes.writesArray(scalar, type, serializer)) {
            return null;
        }
        int branch = place.union.branch(new Shape.Items(scalar));
        return branch == Union.LEAF ? null : Specializer.writer(new Writer(branch, type, scalar.saving()));
    }

    private record Writer(int branch, Class<?> type, int saving) implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object value) {
            Object array = type.cast(value);
            int count = Array.getLength(array);
            out.beginItems(branch, array, count);
            for (int i = 0; i < count; i++) {
                NumberArrays.write(out, array, i);
            }
            // These items have no union's byte in the comma's place.
            out.saved += count * (saving + 1L);
            out.endItems(count, count, false);
        }
    }

    private static void write(ExactOutput out, Object array, int index) {
        if (array instanceof double[] doubles) {
            out.writeDouble(doubles[index]);
        } else if (array instanceof float[] floats) {
            out.writeFloat(floats[index]);
        } else {
            out.writeLong(array instanceof long[] longs ? longs[index] : ((int[]) array)[index]);
        }
    }

    static @Nullable ValueReader reader(Shape item, Class<?> type) {
        return ITEMS.get(type) != item ? null : new Reader(type.getComponentType());
    }

    private record Reader(Class<?> item) implements ValueReader {

        @Override
        public Object read(ExactInput in) {
            in.enter();
            int count = in.readBlock(1, Long.BYTES);
            Object array = Array.newInstance(item, count);
            for (int i = 0; i < count; i++) {
                NumberArrays.read(in, array, i);
            }
            // Several blocks, and the strings that stand for numbers that are not finite, are left to Jackson.
            if (count > 0 && in.readBlock(1) > 0) {
                throw JsonReason.CONTEXT.exception();
            }
            in.depth++;
            return array;
        }
    }

    private static void read(ExactInput in, Object array, int index) {
        if (array instanceof double[] doubles) {
            doubles[index] = finite(in.readDouble());
        } else if (array instanceof float[] floats) {
            floats[index] = (float) finite(in.readFloat());
        } else if (array instanceof long[] longs) {
            longs[index] = in.readLong();
        } else {
            ((int[]) array)[index] = in.readInt();
        }
    }

    private static double finite(double number) {
        if (!Double.isFinite(number)) {
            throw JsonReason.CONTEXT.exception();
        }
        return number;
    }
}
