package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import java.io.InputStream;
import java.io.Reader;
import java.lang.invoke.MethodHandle;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * Where a value stands, and how Jackson finds its serializer there. Jackson goes by the value's own class, so a place has a writer
 * for each class that it has met.
 */
final class WriteSite {
    /** Collections of collections of any type could go on for ever. */
    private static final int MAX_LEVEL = 6;

    final Union union;
    final @Nullable TypeSerializer types;

    /** For people, such as {@code Order.note}. */
    final String label;

    private final WritePlan plan;

    /** The same in every plan for one type of body. */
    private final List<Object> key;

    private final Function<Class<?>, ValueSerializer<Object>> serializers;
    private final Map<Class<?>, Handler> handlers = new ConcurrentHashMap<>();

    /** How values of one class are written here. */
    record Handler(ValueSerializer<Object> serializer, ValueWriter writer, JitUnit unit) {
        Handler(ValueSerializer<Object> serializer, ValueWriter writer) {
            this(serializer, writer, new JitUnit(() -> JitUnit.writing(writer)));
        }
    }

    WriteSite(
            WritePlan plan,
            Union union,
            List<Object> key,
            String label,
            @Nullable TypeSerializer types,
            Function<Class<?>, ValueSerializer<Object>> serializers) {
        this.plan = plan;
        this.union = union;
        this.key = key;
        this.label = label;
        this.types = types;
        this.serializers = serializers;
    }

    /** Returns the place of what a value of some class holds, or null if that lies too deep. */
    @Nullable
    WriteSite inside(
            Class<?> holder,
            Union inner,
            @Nullable TypeSerializer innerTypes,
            Function<Class<?>, ValueSerializer<Object>> finder) {
        return key.size() > MAX_LEVEL
                ? null
                : new WriteSite(
                        plan,
                        inner,
                        Stream.concat(key.stream(), Stream.of(holder)).toList(),
                        label,
                        innerTypes,
                        finder);
    }

    /** Gives the union a branch for each class that is to be expected, and returns the writer for any value, null too. */
    AnyValue open(JavaType declared) {
        List<Class<?>> expected = plan.expectedClasses(key, declared, types != null);
        for (Class<?> type : expected) {
            try {
                handlers.put(type, describe(type));
            } catch (JacksonException refused) {
                // This fails again if such a value comes, and the body is then left to Jackson.
            }
        }
        Handler first = expected.isEmpty() ? null : handlers.get(expected.get(0));
        return first == null
                ? new AnyValue(Void.class, JitUnit.sequence(List.of()), this)
                : new AnyValue(expected.get(0), JitUnit.writing(first.writer()), this);
    }

    /** The usual class is tested for first, so that its writer is a constant. */
    record AnyValue(Class<?> usual, MethodHandle writer, WriteSite place) {
        void write(ExactOutput out, @Nullable Object value) throws Throwable {
            if (value == null) {
                out.writeInt(Union.NULL);
            } else if (value.getClass() == usual) {
                writer.invokeExact(out, value);
            } else {
                place.handler(value.getClass()).unit().write(out, value);
            }
        }
    }

    Handler handler(Class<?> type) {
        Handler known = handlers.get(type);
        return known != null ? known : meet(type);
    }

    private Handler meet(Class<?> type) {
        synchronized (plan) {
            Handler handler;
            try {
                handler = describe(type);
            } catch (Union.Outgrown outgrown) {
                ValueSerializer<Object> serializer = serializers.apply(type);
                handler = new Handler(
                        serializer, plan.learn(key, type) ? (out, value) -> out.outgrown = true : leaf(serializer));
            }
            handlers.put(type, handler);
            return handler;
        }
    }

    private Handler describe(Class<?> type) {
        ValueSerializer<Object> serializer = serializers.apply(type);
        if (Stream.of(Iterator.class, BaseStream.class, InputStream.class, Reader.class)
                .anyMatch(once -> once.isAssignableFrom(type))) {
            return new Handler(serializer, (out, value) -> {
                throw JsonReason.SINGLE_USE.exception();
            });
        }
        ValueWriter writer = plan.writer(this, type, serializer);
        return new Handler(serializer, writer == null ? leaf(serializer) : writer);
    }

    ValueWriter leaf(ValueSerializer<Object> serializer) {
        return (out, value) -> {
            out.writeInt(Union.LEAF);
            out.writeLeaf(value, serializer, types, label);
        };
    }
}
