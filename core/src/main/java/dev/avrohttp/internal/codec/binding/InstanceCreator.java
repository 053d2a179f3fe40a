package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes an instance of an ordinary class from the fields that were read: first its creator runs, and then its setters, in
 * the writer's order. The setter of a field that the writer lacks is not called. Every handle has {@code Object} in place
 * of its reference types.
 */
public final class InstanceCreator implements ClassAccess {

    private static final Object UNSET = new Object();

    private final Class<?> type;
    private final MethodHandle creator;
    private final List<MethodHandle> absent;
    private final List<Slot> slots;
    private final boolean ignoresCase;
    private final int footprint;

    /** The same handles with their values boxed, for the interpreter. */
    private final MethodHandle boxedCreator;

    private final List<MethodHandle> boxedAbsent;
    private final List<MethodHandle> boxedSlots;

    /**
     * Where a field's value goes.
     *
     * @param argument the position among the creator's arguments, or -1 for a setter
     * @param handle takes the value and returns the argument, or takes the instance and the value
     * @param passesAsItIs whether the handle only returns its argument
     */
    public record Slot(int argument, MethodHandle handle, boolean passesAsItIs) {

        public boolean isSetter() {
            return argument < 0;
        }

        /** The primitive or {@code Object} as which the handle takes the value. */
        public Class<?> valueType() {
            return handle.type().lastParameterType();
        }
    }

    /**
     * @param absent for each of the creator's arguments, a handle that gives its value when no field does
     * @param slots one for each field
     * @param footprint the bytes of an instance, without the values of its fields
     */
    public InstanceCreator(
            Class<?> type,
            MethodHandle creator,
            List<MethodHandle> absent,
            List<Slot> slots,
            boolean ignoresCase,
            int footprint) {
        this.type = type;
        this.creator = creator;
        this.absent = List.copyOf(absent);
        this.slots = List.copyOf(slots);
        this.ignoresCase = ignoresCase;
        this.footprint = footprint;
        this.boxedCreator = boxed(creator).asSpreader(Object[].class, absent.size());
        this.boxedAbsent = absent.stream().map(InstanceCreator::boxed).toList();
        this.boxedSlots = slots.stream().map(slot -> boxed(slot.handle())).toList();
    }

    private static MethodHandle boxed(MethodHandle handle) {
        MethodType generic = MethodType.genericMethodType(handle.type().parameterCount());
        return handle.asType(handle.type().returnType() == void.class ? generic.changeReturnType(void.class) : generic);
    }

    public MethodHandle creator() {
        return creator;
    }

    public List<MethodHandle> absent() {
        return absent;
    }

    public Slot slot(FieldBinding field) {
        return slots.get(field.position());
    }

    /** Whether a writer's field also matches one whose name differs only in case. */
    public boolean ignoresCase() {
        return ignoresCase;
    }

    int footprint() {
        return footprint;
    }

    Object create(Draft draft, List<FieldBinding> fields) {
        FieldBinding field = null;
        try {
            @Nullable Object[] arguments = new Object[absent.size()];
            Arrays.fill(arguments, UNSET);
            for (int i = 0; i < draft.count; i++) {
                field = fields.get(draft.positions[i]);
                if (!slot(field).isSetter()) {
                    arguments[slot(field).argument()] =
                            (Object) boxedSlots.get(field.position()).invokeExact(draft.values[i]);
                }
            }
            field = null;
            for (int i = 0; i < arguments.length; i++) {
                if (arguments[i] == UNSET) {
                    arguments[i] = (Object) boxedAbsent.get(i).invokeExact();
                }
            }
            Object instance = present((Object) boxedCreator.invokeExact(arguments));
            for (int i = 0; i < draft.count; i++) {
                field = fields.get(draft.positions[i]);
                if (slot(field).isSetter()) {
                    boxedSlots.get(field.position()).invokeExact(instance, draft.values[i]);
                }
            }
            return instance;
        } catch (VirtualMachineError | LinkageError ex) {
            throw ex;
        } catch (Throwable ex) {
            Fault fault = ex instanceof Fault own
                    ? own.copy()
                    : Fault.malformed(
                            field == null
                                    ? "a valid " + type.getSimpleName()
                                    : "a value that " + type.getSimpleName() + " accepts",
                            "one that it refuses (" + Fault.complaint(ex) + ")");
            throw field == null ? fault : field.locate(fault);
        }
    }

    /** A factory method could return null, which would pass for a value that the writer sent. */
    public static Object present(@Nullable Object instance) {
        if (instance == null) {
            throw new IllegalStateException("its creator returned null");
        }
        return instance;
    }

    /** The values of the fields so far, in the order in which they were read. */
    static final class Draft implements IndexedRecord {

        private final Schema schema;
        private final int[] positions;
        private final @Nullable Object[] values;
        private final BitSet seen = new BitSet();
        private int count;

        Draft(Schema schema, int fields) {
            this.schema = schema;
            this.positions = new int[fields];
            this.values = new Object[fields];
        }

        @Override
        public Schema getSchema() {
            return schema;
        }

        @Override
        public void put(int position, @Nullable Object value) {
            int at = seen.get(position) ? indexOf(position) : count++;
            seen.set(position);
            positions[at] = position;
            values[at] = value;
        }

        @Override
        public @Nullable Object get(int position) {
            return seen.get(position) ? values[indexOf(position)] : null;
        }

        private int indexOf(int position) {
            int at = 0;
            while (positions[at] != position) {
                at++;
            }
            return at;
        }
    }
}
