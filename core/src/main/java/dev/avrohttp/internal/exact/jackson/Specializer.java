package dev.avrohttp.internal.exact.jackson;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gives one writer or reader a class of its own, with a copy of its method in which {@code this} is a constant. The JIT trusts the fields of a
 * record, so all its parts become constants too, wherever a compilation starts. The copy also has its own profile, and does not count as a
 * recursion where a list holds lists. The logic stays in plain Java, in the record. This saves a quarter of the time for many small lists.
 */
final class Specializer {

    private static final String CONSTANT = "THIS";

    private static final ClassValue<byte[]> COPIES = new ClassValue<>() {

        @Override
        protected byte[] computeValue(Class<?> type) {
            return copyOf(type);
        }
    };

    private Specializer() {}

    static ValueWriter writer(ValueWriter part) {
        return copy(part, ValueWriter.class);
    }

    static ValueReader reader(ValueReader part) {
        return copy(part, ValueReader.class);
    }

    /** Returns the part itself where no class can be defined, as in a native image. */
    private static <T> T copy(T part, Class<T> contract) {
        Class<?> type = part.getClass();
        try {
            MethodHandles.Lookup copy = MethodHandles.privateLookupIn(type, MethodHandles.lookup())
                    .defineHiddenClassWithClassData(
                            COPIES.get(type), part, true, MethodHandles.Lookup.ClassOption.NESTMATE);
            return contract.cast(copy.lookupClass().getConstructor().newInstance());
        } catch (ReflectiveOperationException | RuntimeException | LinkageError unable) {
            return part;
        }
    }

    /** The record implements one interface, which has one method. */
    private static byte[] copyOf(Class<?> type) {
        Class<?> contract = type.getInterfaces()[0];
        Method method = Stream.of(contract.getMethods())
                .filter(one -> Modifier.isAbstract(one.getModifiers()))
                .findFirst()
                .orElseThrow();
        String name = Type.getInternalName(type) + "$Copy";
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, name, null, "java/lang/Object", new String[] {
            Type.getInternalName(contract)
        });
        writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, CONSTANT, Type.getDescriptor(type), null, null);
        addInitializers(writer, name, type);
        try (InputStream original = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
            new ClassReader(Objects.requireNonNull(original))
                    .accept(
                            new ClassVisitor(Opcodes.ASM9) {

                                @Override
                                public @Nullable MethodVisitor visitMethod(
                                        int access,
                                        String found,
                                        String descriptor,
                                        String signature,
                                        String[] thrown) {
                                    return found.equals(method.getName())
                                                    && descriptor.equals(Type.getMethodDescriptor(method))
                                            ? withConstant(
                                                    writer.visitMethod(
                                                            Opcodes.ACC_PUBLIC, found, descriptor, null, null),
                                                    name,
                                                    type)
                                            : null;
                                }
                            },
                            ClassReader.SKIP_DEBUG | ClassReader.EXPAND_FRAMES);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        return writer.toByteArray();
    }

    private static void addInitializers(ClassWriter writer, String name, Class<?> type) {
        MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        String handles = Type.getInternalName(MethodHandles.class);
        String lookup = Type.getDescriptor(MethodHandles.Lookup.class);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, handles, "lookup", "()" + lookup, false);
        code.visitLdcInsn("_");
        code.visitLdcInsn(Type.getType(type));
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                handles,
                "classData",
                "(" + lookup + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;",
                false);
        code.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(type));
        code.visitFieldInsn(Opcodes.PUTSTATIC, name, CONSTANT, Type.getDescriptor(type));
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        code = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private static MethodVisitor withConstant(MethodVisitor code, String name, Class<?> type) {
        return new MethodVisitor(Opcodes.ASM9, code) {

            @Override
            public void visitVarInsn(int opcode, int index) {
                if (opcode == Opcodes.ALOAD && index == 0) {
                    super.visitFieldInsn(Opcodes.GETSTATIC, name, CONSTANT, Type.getDescriptor(type));
                } else {
                    super.visitVarInsn(opcode, index);
                }
            }

            @Override
            public void visitFrame(int kind, int localCount, Object[] locals, int stackCount, Object[] stack) {
                Object[] own = locals.clone();
                own[0] = name;
                super.visitFrame(kind, localCount, own, stackCount, stack);
            }
        };
    }
}
