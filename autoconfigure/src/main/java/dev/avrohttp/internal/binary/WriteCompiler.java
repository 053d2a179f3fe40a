package dev.avrohttp.internal.binary;

import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.BigDecimalLogical;
import dev.avrohttp.internal.shape.EnumShape;
import dev.avrohttp.internal.shape.FieldShape;
import dev.avrohttp.internal.shape.Holder;
import dev.avrohttp.internal.shape.Logical;
import dev.avrohttp.internal.shape.MapShape;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.ScalarShape;
import dev.avrohttp.internal.shape.Shape;
import dev.avrohttp.internal.shape.TimeLogical;
import dev.avrohttp.internal.shape.UnionShape;
import dev.avrohttp.internal.shape.UuidLogical;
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
import org.springframework.util.StringUtils;

/** Turns a shape into straight-line code. The code keeps no path: on a failure the interpreter writes the value again. */
final class WriteCompiler {

    private static final MethodType WRITE =
            MethodType.methodType(void.class, Object.class, BinaryOutput.class, int.class);
    private static final int VALUE = 0;
    private static final int OUT = 1;
    private static final int DEPTH = 2;

    private final ClassBuilder builder;
    private final IdentityHashMap<Shape, Consumer<Code>> methods = new IdentityHashMap<>();

    private WriteCompiler(String name) {
        this.builder = new ClassBuilder(DatumSink.class, name);
    }

    static DatumSink compile(RecordShape shape, String name) throws ReflectiveOperationException {
        WriteCompiler compiler = new WriteCompiler(name);
        return (DatumSink) compiler.builder.build("write", WRITE, code -> {
            code.load(Object.class, 1);
            code.load(Object.class, 2);
            code.load(int.class, 3);
            compiler.methodFor(shape).accept(code);
        });
    }

    private Consumer<Code> methodFor(Shape shape) {
        return methods.computeIfAbsent(
                shape,
                key -> builder.method(WRITE, code -> {
                    if (shape instanceof UnionShape union) {
                        union(code, union);
                        return;
                    }
                    code.load(Object.class, OUT);
                    code.load(int.class, DEPTH);
                    code.call(BinaryOutput.class, "descend", int.class);
                    code.store(int.class, DEPTH);
                    if (shape instanceof RecordShape record) {
                        record(code, record);
                    } else if (shape instanceof ArrayShape array) {
                        array(code, array);
                    } else {
                        map(code, (MapShape) shape);
                    }
                }));
    }

    /** Writes the value in a local variable of the given type. */
    private void value(Code code, Shape shape, Class<?> type, int local) {
        if (code.wide && shape instanceof ScalarShape scalar && scalar.hasLongCode()) {
            code.load(Object.class, local);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            builder.sharedMethod(scalar.codeKey(), WRITE, inner -> scalar(inner, scalar, Object.class, VALUE))
                    .accept(code);
        } else if (shape instanceof ScalarShape scalar) {
            scalar(code, scalar, type, local);
        } else if (shape instanceof EnumShape) {
            code.load(Object.class, OUT);
            code.constant(shape);
            code.load(Object.class, local);
            code.call(EnumShape.class, "ordinal", Object.class);
            code.call(BinaryOutput.class, "writeInt", int.class);
        } else if (shape instanceof UnionShape union && union.isOptional()) {
            optional(code, union, local);
        } else {
            code.load(Object.class, local);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            methodFor(shape).accept(code);
        }
    }

    private static void scalar(Code code, ScalarShape shape, Class<?> type, int local) {
        if (shape.holder() instanceof Holder.Converted converted
                && logical(code, shape.type(), converted.logical(), local)) {
            return;
        }
        if (!shape.isPlain() || shape.type() == Type.NULL) {
            code.constant(shape);
            code.load(type, local);
            code.convert(type, Object.class);
            code.load(Object.class, OUT);
            code.call(WriteInterpreter.class, "scalar", ScalarShape.class, Object.class, BinaryOutput.class);
            return;
        }
        Class<?> primitive = ClassBuilder.primitive(shape.type());
        code.load(Object.class, OUT);
        code.load(type, local);
        code.convert(type, primitive);
        code.call(
                BinaryOutput.class,
                primitive == Object.class ? "writeText" : "write" + StringUtils.capitalize(primitive.getName()),
                primitive);
    }

    /** Returns whether the logical type has a way of its own to be written. */
    private static boolean logical(Code code, Type type, Logical logical, int local) {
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

    private static void index(Code code, int index) {
        code.load(Object.class, OUT);
        code.push(index);
        code.call(BinaryOutput.class, "writeInt", int.class);
    }

    private void optional(Code code, UnionShape union, int local) {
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

    private void union(Code code, UnionShape union) {
        code.constant(union);
        code.load(Object.class, VALUE);
        code.call(UnionShape.class, "branchOf", Object.class);
        if (union.branches().isEmpty()) {
            code.pop(int.class);
            return;
        }
        code.choose(union.branches().size(), branch -> {
            index(code, branch);
            value(code, union.branches().get(branch), Object.class, VALUE);
        });
    }

    private void record(Code code, RecordShape shape) {
        if (shape.fields().isEmpty()) {
            // No getter will find out that the value is null or of another class.
            code.constant(shape);
            code.load(Object.class, VALUE);
            code.call(RecordShape.class, "record", Object.class);
            code.pop(Object.class);
        }
        List<List<FieldShape>> chunks = ClassBuilder.chunks(shape.fields());
        fields(code, shape, chunks.get(0));
        for (List<FieldShape> chunk : chunks.subList(1, chunks.size())) {
            code.load(Object.class, VALUE);
            code.load(Object.class, OUT);
            code.load(int.class, DEPTH);
            builder.method(WRITE, inner -> fields(inner, shape, chunk)).accept(code);
        }
    }

    private void fields(Code code, RecordShape record, List<FieldShape> fields) {
        code.wide = record.fields().size() > ClassBuilder.WIDE;
        for (FieldShape field : fields) {
            java.lang.reflect.Field member = ClassBuilder.member(field);
            try {
                code.invoke(MethodHandles.lookup().unreflectGetter(member), () -> code.load(Object.class, VALUE));
            } catch (IllegalAccessException ex) {
                throw new IllegalStateException(ex);
            }
            Class<?> type = ClassBuilder.erased(member.getType());
            value(code, field.shape(), type, code.keep(type));
        }
    }

    private void array(Code code, ArrayShape shape) {
        Label done = new Label();
        if (NumberList.holds(shape.item())) {
            code.load(Object.class, VALUE);
            code.constant(shape.item().schema().getType());
            code.load(Object.class, OUT);
            code.call(NumberList.class, "write", Object.class, Type.class, BinaryOutput.class);
            code.asm.visitJumpInsn(Opcodes.IFNE, done);
        }
        code.load(Object.class, VALUE);
        code.cast(Collection.class);
        items(code, item -> value(code, shape.item(), Object.class, item));
        code.asm.visitLabel(done);
    }

    private void map(Code code, MapShape shape) {
        code.load(Object.class, VALUE);
        code.cast(Map.class);
        code.call(Map.class, "entrySet");
        items(code, entry -> {
            for (String part : List.of("getKey", "getValue")) {
                code.load(Object.class, entry);
                code.cast(Map.Entry.class);
                code.call(Map.Entry.class, part);
                value(code, part.equals("getKey") ? shape.key() : shape.value(), Object.class, code.keep(Object.class));
            }
        });
    }

    /** Writes the collection on top of the stack as one block. */
    private static void items(Code code, IntConsumer item) {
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
