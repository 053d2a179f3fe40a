package dev.avrohttp.internal.codec.binary;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The body of one generated method. */
final class MethodEmitter {

    final MethodVisitor asm;
    /** Whether this method holds fields of a wide record. */
    boolean wide;

    private final ClassBuilder owner;
    private int nextLocal;

    MethodEmitter(ClassBuilder owner, MethodVisitor asm, int firstLocal) {
        this.owner = owner;
        this.asm = asm;
        this.nextLocal = firstLocal;
    }

    void push(int value) {
        if (value == (short) value) {
            asm.visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            asm.visitLdcInsn(value);
        }
    }

    void constant(@Nullable Object value) {
        if (value == null) {
            asm.visitInsn(Opcodes.ACONST_NULL);
        } else {
            owner.loadConstant(asm, value);
        }
    }

    void load(Class<?> type, int local) {
        asm.visitVarInsn(Type.getType(type).getOpcode(Opcodes.ILOAD), local);
    }

    void store(Class<?> type, int local) {
        asm.visitVarInsn(Type.getType(type).getOpcode(Opcodes.ISTORE), local);
    }

    /** Moves the top of the stack to a new local variable. */
    int keep(Class<?> type) {
        int local = nextLocal;
        nextLocal += Type.getType(type).getSize();
        store(type, local);
        return local;
    }

    void pop(Class<?> type) {
        asm.visitInsn(Type.getType(type).getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
    }

    void cast(Class<?> type) {
        asm.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(type));
    }

    void call(Class<?> type, String name, Class<?>... parameters) {
        Method method;
        try {
            method = type.getDeclaredMethod(name, parameters);
        } catch (NoSuchMethodException ex) {
            throw new IllegalStateException(ex);
        }
        int opcode = Modifier.isStatic(method.getModifiers())
                ? Opcodes.INVOKESTATIC
                : type.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
        asm.visitMethodInsn(
                opcode, Type.getInternalName(type), name, Type.getMethodDescriptor(method), type.isInterface());
    }

    /** Calls a method handle with its reference types erased. */
    void invoke(MethodHandle handle, Runnable arguments) {
        MethodType type = handle.type().erase();
        constant(handle.asType(type));
        arguments.run();
        asm.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL,
                Type.getInternalName(MethodHandle.class),
                "invokeExact",
                type.toMethodDescriptorString(),
                false);
    }

    /** Boxes or unboxes the top of the stack, where one of the two types is a primitive and the other is not. */
    void convert(Class<?> from, Class<?> to) {
        if (from.isPrimitive() && !to.isPrimitive()) {
            call(MethodType.methodType(from).wrap().returnType(), "valueOf", from);
        } else if (to.isPrimitive() && !from.isPrimitive()) {
            Class<?> box = MethodType.methodType(to).wrap().returnType();
            cast(box);
            call(box, to.getName() + "Value");
        } else if (from != to) {
            throw new IllegalStateException("The class has a " + to + " where its schema has a " + from);
        }
    }

    /** Branches on the int on top of the stack, which is known to be below {@code count}. */
    void choose(int count, IntConsumer branch) {
        Label[] labels = Stream.generate(Label::new).limit(count).toArray(Label[]::new);
        Label end = new Label();
        if (count == 2) {
            asm.visitJumpInsn(Opcodes.IFNE, labels[1]);
        } else {
            asm.visitTableSwitchInsn(0, count - 1, labels[0], labels);
        }
        for (int i = 0; i < count; i++) {
            asm.visitLabel(labels[i]);
            branch.accept(i);
            asm.visitJumpInsn(Opcodes.GOTO, end);
        }
        asm.visitLabel(end);
    }

    /** Repeats the body for as long as the test leaves an int other than zero. */
    void loop(Runnable test, Runnable body) {
        Label start = new Label();
        Label end = new Label();
        asm.visitLabel(start);
        test.run();
        asm.visitJumpInsn(Opcodes.IFEQ, end);
        body.run();
        asm.visitJumpInsn(Opcodes.GOTO, start);
        asm.visitLabel(end);
    }
}
