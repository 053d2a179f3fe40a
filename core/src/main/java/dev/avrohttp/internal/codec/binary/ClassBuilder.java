package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.PropertyGetters;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Assembles one hidden class, which the JVM unloads once it is no longer used.
 *
 * <p>The class names no type of the application. It reaches fields and constructors through method handles in static
 * final fields, which the JIT turns into plain loads and stores. So it works whichever loader the records come from,
 * whichever accessors they were generated with, and past the 255 parameters that a constructor can have.
 */
final class ClassBuilder {

    static final String OBJECT = Type.getInternalName(Object.class);

    /** A record with more fields than this uses {@link #sharedMethod}. */
    static final int WIDE = 32;

    private static final int MAX_INLINED_SIZE = 325;

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String first, String second) {
            return OBJECT;
        }
    };
    private final List<Object> constants = new ArrayList<>();
    private final Deque<Runnable> pending = new ArrayDeque<>();
    private final Map<String, Consumer<MethodEmitter>> shared = new HashMap<>();
    private final Class<?> contract;
    private final String name;
    private int methods;

    ClassBuilder(Class<?> contract, String recordName) {
        this.contract = contract;
        this.name = Type.getInternalName(contract) + "$" + recordName.replaceAll("\\W", "_");
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, name, null, OBJECT, new String[] {
            Type.getInternalName(contract)
        });
    }

    /** Declares a static method and returns how to call it. Its body is written later, so a method can call itself. */
    Consumer<MethodEmitter> method(MethodType type, Consumer<MethodEmitter> body) {
        String method = "m" + methods++;
        String descriptor = type.toMethodDescriptorString();
        pending.add(() -> emit(Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC, method, type, body));
        return caller -> caller.asm.visitMethodInsn(Opcodes.INVOKESTATIC, name, method, descriptor, false);
    }

    /**
     * Declares one method for all uses of a key, padded past the size that the JIT inlines. Inlined for each field of a
     * wide record, the code for strings and logical types outgrows the processor's cache; sharing it saves a fifth of the time.
     */
    Consumer<MethodEmitter> sharedMethod(String key, MethodType type, Consumer<MethodEmitter> body) {
        return shared.computeIfAbsent(
                key,
                unused -> method(type, code -> {
                    for (int i = 0; i < MAX_INLINED_SIZE; i++) {
                        code.asm.visitInsn(Opcodes.NOP);
                    }
                    body.accept(code);
                }));
    }

    /** Writes the one method of the contract, defines the class, and returns an instance. */
    Object build(String method, MethodType type, Consumer<MethodEmitter> body) throws ReflectiveOperationException {
        emit(Opcodes.ACC_PUBLIC, method, type, body);
        while (!pending.isEmpty()) {
            pending.remove().run();
        }
        emit(Opcodes.ACC_PUBLIC, "<init>", MethodType.methodType(void.class), code -> {
            code.load(Object.class, 0);
            code.asm.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
        });
        emit(Opcodes.ACC_STATIC, "<clinit>", MethodType.methodType(void.class), this::initializeConstants);
        MethodHandles.Lookup lookup =
                MethodHandles.lookup().defineHiddenClassWithClassData(writer.toByteArray(), constants.toArray(), true);
        return contract.cast(lookup.lookupClass().getConstructor().newInstance());
    }

    private void emit(int access, String method, MethodType type, Consumer<MethodEmitter> body) {
        MethodVisitor asm = writer.visitMethod(access, method, type.toMethodDescriptorString(), null, null);
        asm.visitCode();
        body.accept(new MethodEmitter(this, asm, type.parameterCount() + 1));
        asm.visitInsn(Type.getType(type.returnType()).getOpcode(Opcodes.IRETURN));
        asm.visitMaxs(0, 0);
        asm.visitEnd();
    }

    private void initializeConstants(MethodEmitter code) {
        code.call(MethodHandles.class, "lookup");
        code.asm.visitLdcInsn("_");
        code.asm.visitLdcInsn(Type.getType(Object[].class));
        code.call(MethodHandles.class, "classData", MethodHandles.Lookup.class, String.class, Class.class);
        code.cast(Object[].class);
        for (int i = 0; i < constants.size(); i++) {
            Class<?> type = typeOf(constants.get(i));
            writer.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL,
                    "c" + i,
                    Type.getDescriptor(type),
                    null,
                    null);
            code.asm.visitInsn(Opcodes.DUP);
            code.push(i);
            code.asm.visitInsn(Opcodes.AALOAD);
            code.cast(type);
            code.asm.visitFieldInsn(Opcodes.PUTSTATIC, name, "c" + i, Type.getDescriptor(type));
        }
        code.asm.visitInsn(Opcodes.POP);
    }

    void loadConstant(MethodVisitor asm, Object value) {
        asm.visitFieldInsn(Opcodes.GETSTATIC, name, "c" + constants.size(), Type.getDescriptor(typeOf(value)));
        constants.add(value);
    }

    private static Class<?> typeOf(Object value) {
        if (value instanceof MethodHandle) {
            return MethodHandle.class;
        }
        return value instanceof Step
                        || value instanceof Binding
                        || value instanceof Logical
                        || value instanceof DefaultValue
                        || value instanceof PropertyGetters
                        || value instanceof Schema.Type
                ? value.getClass()
                : Object.class;
    }

    /** The Java field behind a record's field, opened for method handles. */
    static Field member(FieldBinding field) {
        Field member = field.member();
        if (member == null) {
            throw new IllegalStateException("The class has no generated field for " + field.name());
        }
        member.setAccessible(true);
        return member;
    }

    /** A type as compiled code sees it: a primitive, or {@code Object}. */
    static Class<?> erased(Class<?> type) {
        return type.isPrimitive() ? type : Object.class;
    }

    /** The primitive for an Avro type, or {@code Object} where there is none. */
    static Class<?> primitive(Schema.Type type) {
        return switch (type) {
            case BOOLEAN -> boolean.class;
            case INT -> int.class;
            case LONG -> long.class;
            case FLOAT -> float.class;
            case DOUBLE -> double.class;
            default -> Object.class;
        };
    }

    /** Splits a record's fields over methods that stay well inside what the JIT compiles and inlines into. */
    static <T> List<List<T>> chunks(List<T> fields) {
        int size = 16;
        List<List<T>> chunks = new ArrayList<>();
        for (int from = 0; from == 0 || from < fields.size(); from += size) {
            chunks.add(fields.subList(from, Math.min(fields.size(), from + size)));
        }
        return chunks;
    }

    static String capitalized(String name) {
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }
}
