package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes an instance of an ordinary class apart.
 *
 * @param writtenAlike whether a subclass, such as a proxy, has exactly the properties of {@code type}
 * @param getters for each field, a handle from {@code Object} to the primitive or {@code Object} that its binding writes
 */
public record PropertyGetters(Class<?> type, Predicate<Class<?>> writtenAlike, List<MethodHandle> getters)
        implements ClassAccess {

    /** Written as its superclass, a subclass could lose properties, or show those that it hides. */
    public void check(@Nullable Object value) {
        if (value == null || value.getClass() != type) {
            checkOther(value);
        }
    }

    public boolean takes(@Nullable Object value) {
        return value != null
                && (value.getClass() == type || (type.isInstance(value) && writtenAlike.test(value.getClass())));
    }

    private void checkOther(@Nullable Object value) {
        if (value == null || !type.isInstance(value)) {
            throw Fault.mismatch("a " + type.getName(), value);
        }
        if (!writtenAlike.test(value.getClass())) {
            throw Fault.mismatch("a " + type.getName(), value)
                    .hint(
                            "That subclass has other properties in JSON. Declare a sealed type, or list it in @JsonSubTypes.");
        }
    }

    /** The same getters with their results boxed, for the interpreter. */
    List<MethodHandle> boxed() {
        return getters.stream()
                .map(getter -> getter.asType(MethodType.genericMethodType(1)))
                .toList();
    }

    /** An instance as the interpreter sees every record. */
    record View(Schema schema, List<MethodHandle> boxed, Object instance) implements IndexedRecord {

        @Override
        public Schema getSchema() {
            return schema;
        }

        @Override
        public @Nullable Object get(int position) {
            try {
                return (Object) boxed.get(position).invokeExact(instance);
            } catch (Fault | Error ex) {
                throw ex;
            } catch (Throwable ex) {
                Fault fault = Fault.of(
                        AvroHttpException.Reason.UNWRITABLE,
                        "a value",
                        "a getter that threw " + ex.getClass().getName());
                fault.addSuppressed(ex);
                throw fault;
            }
        }

        @Override
        public void put(int position, @Nullable Object value) {
            throw new UnsupportedOperationException();
        }
    }
}
