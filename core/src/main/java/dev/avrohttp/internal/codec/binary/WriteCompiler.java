package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.BigDecimalLogical;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.PropertyGetters;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.TimeLogical;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.binding.UuidLogical;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.apache.avro.Schema.Type;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Turns a binding into straight-line code. The code keeps no path: on a failure the interpreter writes the value again. */
final class WriteCompiler {

    private static final MethodType WRITE =
            MethodType.methodType(void.class, Object.class, BinaryOutput.class, int.class);
    private static final int VALUE = 0;
    private static final int OUT = 1;
    private static final int DEPTH = 2;

    private final ClassBuilder builder;
    private final IdentityHashMap<Binding, Consumer<MethodEmitter>> methods = new IdentityHashMap<>();

    private WriteCompiler(String name) {
        this.builder = new ClassBuilder(DatumSink.class, name);
    }

    static DatumSink compile(Binding binding, String name) throws ReflectiveOperationException {
        WriteCompiler compiler = new WriteCompiler(name);
        return (DatumSink) compiler.builder.build("write", WRITE, code -> {
            code.load(Object.class, 1);
            code.load(Object.class, 2);
            code.load(int.class, 3);
            compiler.methodFor(binding).accept(code);
        });
    }

    private Consumer<MethodEmitter> methodFor(Binding binding) {
        return methods.computeIfAbsent(
                binding,
                key -> builder.method(WRITE, code -> {
                    if (binding instanceof UnionBinding union) {
                        union(code, union);
                        return;
                    }
                    code.load(Object.class, OUT);
                    code.load(int.class, DEPTH);
                    code.call(BinaryOutput.class, "descend", int.class);
                    code.store(int.class, DEPTH);
                    if (binding instanceof RecordBinding record) {
                        record(code, record);
                    } else if (binding instanceof ArrayBinding array) {
                        array(code, array);
                    } else {
                        map(code, (MapBinding) binding);
                    }
                }));
    }

    /** Writes the value in a local variable of the given type. */
    private void value(MethodEmitter code, Binding binding, Class<?> type, int local) {
        if (code.wide && binding instanceof ScalarBinding scalar && scalar.hasLongCode()) {
            code.load(Object.class, local);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            builder.sharedMethod(scalar.codeKey(), WRITE, inner -> scalar(inner, scalar, Object.class, VALUE))
                    .accept(code);
        } else if (binding instanceof ScalarBinding scalar) {
            scalar(code, scalar, type, local);
        } else if (binding instanceof EnumBinding) {
            code.load(Object.class, OUT);
            code.constant(binding);
            code.load(Object.class, local);
            code.call(EnumBinding.class, "ordinal", Object.class);
            code.call(BinaryOutput.class, "writeInt", int.class);
        } else if (binding instanceof ConvertedBinding) {
            // A conversion may return a generic record where there is a generated class.
            code.constant(binding);
            code.load(Object.class, local);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            code.call(WriteInterpreter.class, "write", Binding.class, Object.class, BinaryOutput.class, int.class);
        } else if (binding instanceof UnionBinding union && union.isOptional()) {
            optional(code, union, local);
        } else {
            code.load(Object.class, local);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            methodFor(binding).accept(code);
        }
    }

    private static void scalar(MethodEmitter code, ScalarBinding binding, Class<?> type, int local) {
        if (binding.converter() instanceof ValueConverter.Converted converted
                && logical(code, binding.type(), converted.logical(), local)) {
            return;
        }
        if (!binding.isPlain() || binding.type() == Type.NULL) {
            code.constant(binding);
            code.load(type, local);
            code.convert(type, Object.class);
            code.load(Object.class, OUT);
            code.call(WriteInterpreter.class, "scalar", ScalarBinding.class, Object.class, BinaryOutput.class);
            return;
        }
        Class<?> primitive = ClassBuilder.primitive(binding.type());
        code.load(Object.class, OUT);
        code.load(type, local);
        code.convert(type, primitive);
        code.call(
                BinaryOutput.class,
                primitive == Object.class ? "writeText" : "write" + ClassBuilder.capitalized(primitive.getName()),
                primitive);
    }

    /** Returns whether the logical type has a way of its own to be written. */
    private static boolean logical(MethodEmitter code, Type type, Logical logical, int local) {
        if (type == Type.FIXED || logical instanceof BigDecimalLogical) {
            return false;
        }
        code.load(Object.class, OUT);
        code.load(Object.class, local);
        if (logical instanceof UuidLogical) {
            code.call(BinaryOutput.class, "writeUuid", Object.class);
        } else {
            code.constant(logical);
            code.call(
                    BinaryOutput.class,
                    logical instanceof TimeLogical ? "writeTime" : "writeDecimal",
                    Object.class,
                    logical.getClass());
        }
        return true;
    }

    private static void index(MethodEmitter code, int index) {
        code.load(Object.class, OUT);
        code.push(index);
        code.call(BinaryOutput.class, "writeInt", int.class);
    }

    private void optional(MethodEmitter code, UnionBinding union, int local) {
        code.load(Object.class, local);
        code.call(Objects.class, "nonNull", Object.class);
        code.choose(2, present -> {
            int branch = present == 0 ? union.nullBranch() : 1 - union.nullBranch();
            index(code, branch);
            if (present == 1) {
                value(code, union.branches().get(branch), Object.class, local);
            }
        });
    }

    private void union(MethodEmitter code, UnionBinding union) {
        code.constant(union);
        code.load(Object.class, VALUE);
        code.call(UnionBinding.class, "branchOf", Object.class);
        if (union.branches().isEmpty()) {
            code.pop(int.class);
            return;
        }
        code.choose(union.branches().size(), branch -> {
            index(code, branch);
            value(code, union.branches().get(branch), Object.class, VALUE);
        });
    }

    private void record(MethodEmitter code, RecordBinding binding) {
        if (binding.access() instanceof PropertyGetters getters) {
            code.constant(getters);
            code.load(Object.class, VALUE);
            code.call(PropertyGetters.class, "check", Object.class);
        } else if (binding.fields().isEmpty()) {
            // No getter will find out that the value is null or of another class.
            code.constant(binding);
            code.load(Object.class, VALUE);
            code.call(RecordBinding.class, "record", Object.class);
            code.pop(Object.class);
        }
        List<List<FieldBinding>> chunks = ClassBuilder.chunks(binding.fields());
        fields(code, binding, chunks.get(0));
        for (List<FieldBinding> chunk : chunks.subList(1, chunks.size())) {
            code.load(Object.class, VALUE);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            builder.method(WRITE, inner -> fields(inner, binding, chunk)).accept(code);
        }
    }

    private void fields(MethodEmitter code, RecordBinding record, List<FieldBinding> fields) {
        code.wide = record.fields().size() > ClassBuilder.WIDE;
        for (FieldBinding field : fields) {
            MethodHandle getter = getter(record, field);
            code.invoke(getter, () -> code.load(Object.class, VALUE));
            Class<?> type = ClassBuilder.erased(getter.type().returnType());
            value(code, field.binding(), type, code.keep(type));
        }
    }

    private static MethodHandle getter(RecordBinding record, FieldBinding field) {
        if (record.access() instanceof PropertyGetters own) {
            return own.getters().get(field.position());
        }
        try {
            return MethodHandles.lookup().unreflectGetter(ClassBuilder.member(field));
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    private void array(MethodEmitter code, ArrayBinding binding) {
        Label done = new Label();
        if (NumberList.holds(binding.item())) {
            code.load(Object.class, VALUE);
            code.constant(binding.item().schema().getType());
            code.load(Object.class, OUT);
            code.call(NumberList.class, "write", Object.class, Type.class, BinaryOutput.class);
            code.asm.visitJumpInsn(Opcodes.IFNE, done);
        }
        code.load(Object.class, VALUE);
        code.cast(Collection.class);
        items(code, item -> value(code, binding.item(), Object.class, item));
        code.asm.visitLabel(done);
    }

    private void map(MethodEmitter code, MapBinding binding) {
        code.load(Object.class, VALUE);
        code.cast(Map.class);
        code.call(Map.class, "entrySet");
        items(code, entry -> {
            for (String part : List.of("getKey", "getValue")) {
                code.load(Object.class, entry);
                code.cast(Map.Entry.class);
                code.call(Map.Entry.class, part);
                value(
                        code,
                        part.equals("getKey") ? binding.key() : binding.value(),
                        Object.class,
                        code.keep(Object.class));
            }
        });
    }

    /** Writes the collection on top of the stack as one block. */
    private static void items(MethodEmitter code, IntConsumer item) {
        int items = code.keep(Object.class);
        code.load(Object.class, items);
        code.call(Collection.class, "size");
        int count = code.keep(int.class);
        code.load(Object.class, OUT);
        code.load(int.class, count);
        code.call(BinaryOutput.class, "beginItems", int.class);
        code.push(0);
        int written = code.keep(int.class);
        code.load(Object.class, items);
        code.call(Collection.class, "iterator");
        int iterator = code.keep(Object.class);
        Runnable hasNext = () -> {
            code.load(Object.class, iterator);
            code.call(Iterator.class, "hasNext");
        };
        code.loop(hasNext, () -> {
            code.load(Object.class, iterator);
            code.call(Iterator.class, "next");
            item.accept(code.keep(Object.class));
            code.asm.visitIincInsn(written, 1);
        });
        code.load(Object.class, OUT);
        code.load(int.class, count);
        code.load(int.class, written);
        code.call(BinaryOutput.class, "endItems", int.class, int.class);
    }
}
