package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Links writers and readers so that the JIT turns a tree of them into straight-line code for one class. Each part calls its own parts through
 * method handles. A part that holds others gets {@linkplain Specializer a class of its own}, in which all those handles are constants. A part for a
 * scalar is small, and is inlined there.
 *
 * <p>An object of this class is a handle that is made on first use, and that the JVM compiles as a unit of its own. Each larger bean is one,
 * since the JIT gives up on a tree that is too large.
 */
final class JitUnit implements ValueWriter, ValueReader {

    /** A unit with more properties than this outgrows what the JIT inlines. */
    static final int MAX_PARTS = 12;

    /** An object with no more properties than this, and no object in them, becomes part of the unit around it. */
    private static final int MAX_INLINED = 4;

    private static final MethodHandle WRITE = method(ValueWriter.class, "write");
    private static final MethodHandle READ = method(ValueReader.class, "read");

    private final Supplier<MethodHandle> source;

    /** A handle is immutable, so a thread that does not see it yet merely asks the source. */
    private @Nullable MethodHandle handle;

    JitUnit(Supplier<MethodHandle> source) {
        this.source = new Lazy<>(source);
    }

    static MethodHandle method(Class<?> type, String name) {
        try {
            return MethodHandles.lookup()
                    .unreflect(Stream.of(type.getDeclaredMethods())
                            .filter(method -> method.getName().equals(name))
                            .findFirst()
                            .orElseThrow());
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    static MethodHandle of(ValueReader reader) {
        return READ.bindTo(reader);
    }

    static MethodHandle writing(ValueWriter writer) {
        return WRITE.bindTo(writer);
    }

    static boolean isInlined(Shape.Members shape) {
        return shape.all().size() <= MAX_INLINED
                && shape.all().stream().allMatch(member -> !holdsObjects(member.shape()));
    }

    private static boolean holdsObjects(Shape shape) {
        if (shape instanceof Shape.Choice choice) {
            return choice.branches().stream().anyMatch(JitUnit::holdsObjects);
        }
        return shape instanceof Shape.Items items ? holdsObjects(items.item()) : !isFlat(shape);
    }

    /** Whether a value of this shape holds no others. */
    static boolean isFlat(Shape shape) {
        return shape instanceof Shape.Choice choice
                ? choice.branches().stream().allMatch(JitUnit::isFlat)
                : shape instanceof Scalar || shape instanceof Shape.Mark || shape instanceof Shape.Symbols;
    }

    /** Runs writers one after another, on the same value. */
    static MethodHandle sequence(List<ValueWriter> writers) {
        if (writers.size() <= 1) {
            return writing(writers.isEmpty() ? (out, value) -> {} : writers.get(0));
        }
        List<ValueWriter> first = writers.subList(0, writers.size() / 2);
        List<ValueWriter> second = writers.subList(first.size(), writers.size());
        return writers.size() > MAX_PARTS
                ? sequence(List.of(new JitUnit(() -> sequence(first)), new JitUnit(() -> sequence(second))))
                : MethodHandles.foldArguments(sequence(second), sequence(first));
    }

    MethodHandle handle() {
        MethodHandle known = handle;
        if (known == null) {
            known = source.get();
            handle = known;
        }
        return known;
    }

    @Override
    public void write(ExactOutput out, Object value) throws Throwable {
        handle().invokeExact(out, value);
    }

    @Override
    public @Nullable Object read(ExactInput in) throws Throwable {
        return (Object) handle().invokeExact(in);
    }
}
