package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.DecimalLogical;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.InstanceCreator;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.TimeLogical;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.Schema.Type;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Turns a plan into straight-line code. The code keeps no path: on a failure the interpreter reads the bytes again. */
final class ReadCompiler {

    private static final MethodType READ = MethodType.methodType(Object.class, BinaryInput.class, int.class);
    private static final MethodType READ_INTO =
            READ.appendParameterTypes(Object.class).changeReturnType(void.class);
    private static final int IN = 0;
    private static final int DEPTH = 1;

    /** A parameter of READ_INTO, and in READ the spare local variable that follows the parameters. */
    private static final int RECORD = 2;

    private final ClassBuilder builder;
    private final IdentityHashMap<Step, Consumer<MethodEmitter>> methods = new IdentityHashMap<>();

    private ReadCompiler(String name) {
        this.builder = new ClassBuilder(DatumSource.class, name);
    }

    static DatumSource compile(Step plan, String name) throws ReflectiveOperationException {
        ReadCompiler compiler = new ReadCompiler(name);
        return (DatumSource) compiler.builder.build("read", READ, code -> {
            code.load(Object.class, 1);
            code.load(int.class, 2);
            compiler.methodFor(plan).accept(code);
        });
    }

    private Consumer<MethodEmitter> methodFor(Step step) {
        return methods.computeIfAbsent(
                step,
                key -> builder.method(READ, code -> {
                    if (step instanceof Step.Fields fields) {
                        record(code, fields);
                    } else if (step instanceof Step.Items items) {
                        items(code, items);
                    } else if (step instanceof Step.Union union
                            && !union.branches().isEmpty()) {
                        union(code, union);
                    } else {
                        leaf(
                                code,
                                step instanceof Step.Leaf leaf
                                        ? leaf
                                        : new Step.Refusal(Fault.malformed("a value", "an empty union")));
                    }
                }));
    }

    /** Leaves the step's value on the stack as the given type. */
    private void value(MethodEmitter code, Step step, Class<?> as) {
        Class<?> type = Object.class;
        if (step instanceof Step.Scalar scalar && scalar.written() == Type.NULL) {
            code.constant(null);
        } else if (code.wide
                && step instanceof Step.Scalar scalar
                && scalar.isUnchanged()
                && scalar.target() != null
                && scalar.target().hasLongCode()) {
            code.load(Object.class, IN);
            code.load(int.class, DEPTH);
            builder.sharedMethod(scalar.target().codeKey(), READ, inner -> value(inner, step, Object.class))
                    .accept(code);
        } else if (step instanceof Step.Scalar scalar && scalar.isDirect()) {
            type = direct(
                    code,
                    scalar.written(),
                    Objects.requireNonNull(scalar.target()).type());
        } else if (step instanceof Step.Scalar scalar
                && scalar.isUnchanged()
                && scalar.target() != null
                && scalar.target().converter() instanceof ValueConverter.Converted converted) {
            logical(code, scalar, converted.logical());
        } else if (step instanceof Step.Leaf leaf) {
            leaf(code, leaf);
        } else if (step instanceof Step.Union union && union.branches().size() == 2) {
            union(code, union);
        } else {
            code.load(Object.class, IN);
            code.load(int.class, DEPTH);
            methodFor(step).accept(code);
        }
        code.convert(type, as);
    }

    private static Class<?> direct(MethodEmitter code, Type written, Type wanted) {
        code.load(Object.class, IN);
        if (wanted == Type.STRING) {
            code.call(BinaryInput.class, "readString");
            return Object.class;
        }
        code.call(BinaryInput.class, "read" + ClassBuilder.capitalized(written.getName()));
        if (written != wanted) {
            code.asm.visitInsn(
                    switch (wanted) {
                        case LONG -> Opcodes.I2L;
                        case FLOAT -> written == Type.INT ? Opcodes.I2F : Opcodes.L2F;
                        default -> written == Type.INT ? Opcodes.I2D : written == Type.LONG ? Opcodes.L2D : Opcodes.F2D;
                    });
        }
        return ClassBuilder.primitive(wanted);
    }

    private static void logical(MethodEmitter code, Step.Scalar step, Logical logical) {
        if (step.written() == Type.STRING) {
            code.load(Object.class, IN);
            code.call(BinaryInput.class, "readUuid");
        } else if (logical instanceof TimeLogical || logical instanceof DecimalLogical) {
            code.load(Object.class, IN);
            code.constant(logical);
            code.call(
                    BinaryInput.class, logical instanceof TimeLogical ? "readTime" : "readDecimal", logical.getClass());
        } else {
            leaf(code, step);
        }
    }

    private static void leaf(MethodEmitter code, Step.Leaf leaf) {
        code.constant(leaf);
        code.load(Object.class, IN);
        code.load(int.class, DEPTH);
        code.call(leaf.getClass(), "read", BinaryInput.class, int.class);
    }

    private void union(MethodEmitter code, Step.Union union) {
        code.load(Object.class, IN);
        code.push(union.branches().size());
        code.asm.visitLdcInsn("a union");
        code.call(BinaryInput.class, "readIndex", int.class, String.class);
        code.choose(union.branches().size(), branch -> {
            allocate(code, Step.footprint(union.branches().get(branch)));
            value(code, union.branches().get(branch), Object.class);
        });
    }

    private static void allocate(MethodEmitter code, int bytes) {
        if (bytes > 0) {
            code.load(Object.class, IN);
            code.push(bytes);
            code.call(BinaryInput.class, "allocate", int.class);
        }
    }

    private static void descend(MethodEmitter code) {
        code.load(Object.class, IN);
        code.load(int.class, DEPTH);
        code.call(BinaryInput.class, "descend", int.class);
        code.store(int.class, DEPTH);
    }

    private void items(MethodEmitter code, Step.Items step) {
        descend(code);
        Runnable readBlock = () -> {
            code.load(Object.class, IN);
            code.push(step.itemSize());
            code.push(step.footprint());
            code.call(BinaryInput.class, "readBlock", int.class, int.class);
        };
        readBlock.run();
        int count = code.keep(int.class);
        Step key = step.key();
        if (step.kept()) {
            code.load(int.class, count);
            code.call(ReadCompiler.class, key == null ? "newList" : "newMap", int.class);
        } else {
            code.constant(null);
        }
        int items = code.keep(Object.class);
        code.loop(() -> code.load(int.class, count), () -> {
            code.loop(() -> code.load(int.class, count), () -> {
                item(code, step, items);
                code.asm.visitIincInsn(count, -1);
            });
            readBlock.run();
            code.store(int.class, count);
        });
        code.load(Object.class, items);
    }

    private void item(MethodEmitter code, Step.Items step, int items) {
        List<Step> parts = step.key() == null ? List.of(step.value()) : List.of(step.key(), step.value());
        if (!step.kept()) {
            parts.forEach(part -> skip(code, part));
            return;
        }
        code.load(Object.class, items);
        parts.forEach(part -> value(code, part, Object.class));
        if (step.key() == null) {
            code.call(ArrayList.class, "add", Object.class);
            code.pop(boolean.class);
        } else {
            code.call(MapBinding.class, "add", Map.class, Object.class, Object.class);
        }
    }

    private void skip(MethodEmitter code, Step step) {
        value(code, step, Object.class);
        code.pop(Object.class);
    }

    private void record(MethodEmitter code, Step.Fields step) {
        if (step.refusal != null) {
            leaf(code, new Step.Refusal(step.refusal));
            return;
        }
        descend(code);
        allocate(code, step.footprint());
        if (step.weight > 0) {
            code.load(Object.class, IN);
            code.push(step.weight);
            code.call(BinaryInput.class, "charge", int.class);
        }
        if (step.target != null && step.target.access() instanceof InstanceCreator creator) {
            if (step.written.size() > ClassBuilder.WIDE) {
                wideInstance(code, step, step.target);
            } else {
                instance(code, step, creator);
            }
            return;
        }
        List<List<Step.Field>> chunks = ClassBuilder.chunks(step.written);
        // The record is made after its first fields are read: stores into a new object need no GC barriers.
        List<Runnable> stores = fields(code, step, chunks.get(0));
        create(code, step.target);
        code.store(Object.class, RECORD);
        stores.forEach(Runnable::run);
        for (List<Step.Field> chunk : chunks.subList(1, chunks.size())) {
            inOwnMethod(code, inner -> fields(inner, step, chunk).forEach(Runnable::run));
        }
        for (List<DefaultValue> chunk :
                step.defaults.isEmpty() ? List.<List<DefaultValue>>of() : ClassBuilder.chunks(step.defaults)) {
            inOwnMethod(code, inner -> chunk.forEach(value -> setDefault(inner, value)));
        }
        code.load(Object.class, RECORD);
    }

    /** Reads the fields of an ordinary class into local variables, and then calls its creator and its setters. */
    private void instance(MethodEmitter code, Step.Fields step, InstanceCreator creator) {
        List<Runnable> arguments = new ArrayList<>();
        creator.absent().forEach(absent -> arguments.add(() -> code.invoke(absent, () -> {})));
        List<Runnable> setters = new ArrayList<>();
        for (Step.Field field : step.written) {
            if (field.target() == null) {
                skip(code, field.step());
                continue;
            }
            InstanceCreator.Slot slot = creator.slot(field.target());
            value(code, field.step(), slot.valueType());
            int local = code.keep(slot.valueType());
            Runnable load = () -> code.load(slot.valueType(), local);
            if (slot.isSetter()) {
                setters.add(() -> code.invoke(slot.handle(), () -> {
                    code.load(Object.class, RECORD);
                    load.run();
                }));
            } else {
                arguments.set(slot.argument(), slot.passesAsItIs() ? load : () -> code.invoke(slot.handle(), load));
            }
        }
        code.invoke(creator.creator(), () -> arguments.forEach(Runnable::run));
        code.call(InstanceCreator.class, "present", Object.class);
        code.store(Object.class, RECORD);
        setters.forEach(Runnable::run);
        code.load(Object.class, RECORD);
    }

    /** So many fields would make one method too large for the JIT, so they are collected as the interpreter does it. */
    private void wideInstance(MethodEmitter code, Step.Fields step, RecordBinding target) {
        code.constant(target);
        code.call(RecordBinding.class, "create");
        code.store(Object.class, RECORD);
        for (List<Step.Field> chunk : ClassBuilder.chunks(step.written)) {
            inOwnMethod(code, inner -> {
                inner.wide = true;
                for (Step.Field field : chunk) {
                    if (field.target() == null) {
                        skip(inner, field.step());
                    } else {
                        inner.load(Object.class, RECORD);
                        inner.push(field.target().position());
                        value(inner, field.step(), Object.class);
                        inner.call(IndexedRecord.class, "put", int.class, Object.class);
                    }
                }
            });
        }
        code.constant(target);
        code.load(Object.class, RECORD);
        code.call(RecordBinding.class, "finish", IndexedRecord.class);
    }

    private void inOwnMethod(MethodEmitter code, Consumer<MethodEmitter> body) {
        code.load(Object.class, IN);
        code.load(int.class, DEPTH);
        code.load(Object.class, RECORD);
        builder.method(READ_INTO, body).accept(code);
    }

    /** Reads fields into local variables, and returns the code that moves each into the record. */
    private List<Runnable> fields(MethodEmitter code, Step.Fields record, List<Step.Field> fields) {
        code.wide = record.written.size() > ClassBuilder.WIDE;
        List<Runnable> stores = new ArrayList<>();
        for (Step.Field field : fields) {
            FieldBinding target = field.target();
            if (target == null) {
                skip(code, field.step());
            } else {
                Class<?> type = ClassBuilder.erased(ClassBuilder.member(target).getType());
                value(code, field.step(), type);
                int local = code.keep(type);
                stores.add(() -> set(code, target, () -> code.load(type, local)));
            }
        }
        return stores;
    }

    private static void setDefault(MethodEmitter code, DefaultValue value) {
        set(code, value.field(), () -> {
            code.constant(value.isShared() ? value.get() : value);
            if (!value.isShared()) {
                code.call(DefaultValue.class, "get");
            }
            code.convert(
                    Object.class,
                    ClassBuilder.erased(ClassBuilder.member(value.field()).getType()));
        });
    }

    private static void set(MethodEmitter code, FieldBinding field, Runnable value) {
        try {
            code.invoke(MethodHandles.lookup().unreflectSetter(ClassBuilder.member(field)), () -> {
                code.load(Object.class, RECORD);
                value.run();
            });
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    private static void create(MethodEmitter code, @Nullable RecordBinding binding) {
        if (binding == null) {
            code.constant(null);
            return;
        }
        try {
            code.invoke(
                    MethodHandles.lookup().unreflectConstructor(Objects.requireNonNull(binding.constructor())),
                    () -> {});
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    /** Called by compiled code. */
    @SuppressWarnings("NonApiType")
    static ArrayList<@Nullable Object> newList(int count) {
        return new ArrayList<>(count);
    }

    /** Called by compiled code. */
    static Map<Object, @Nullable Object> newMap(int count) {
        return new LinkedHashMap<>(count + count / 3 + 1);
    }
}
