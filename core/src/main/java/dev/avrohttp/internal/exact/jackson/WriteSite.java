package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.ClassPath;
import java.io.InputStream;
import java.io.Reader;
import java.lang.invoke.MethodHandle;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.BaseStream;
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
    /** The writers of any further classes are not kept. */
    private static final int MAX_HANDLERS = 128;

    final Union union;
    final @Nullable TypeSerializer types;

    /** For people, such as {@code Order.note}. */
    final String label;

    /** Whether its values stand in an object, and not in an array. */
    final boolean named;

    private final WritePlan plan;
    private final SiteKey key;
    private final Function<Class<?>, ValueSerializer<Object>> serializers;
    private final Map<Class<?>, Handler> handlers = new ConcurrentHashMap<>();
    private Class<?> declaredClass = Object.class;

    /** How values of one class are written here. */
    record Handler(ValueSerializer<Object> serializer, ValueWriter writer, ValueWriter unit) {
        Handler(ValueSerializer<Object> serializer, ValueWriter writer) {
            this(serializer, writer, new JitUnit(() -> JitUnit.writing(writer)));
        }
    }

    WriteSite(
            WritePlan plan,
            Union union,
            SiteKey key,
            String label,
            boolean named,
            @Nullable TypeSerializer types,
            Function<Class<?>, ValueSerializer<Object>> serializers) {
        this.plan = plan;
        this.union = union;
        this.key = key;
        this.label = label;
        this.named = named;
        this.types = types;
        this.serializers = serializers;
    }

    /**
     * Returns the place of what a value holds, or null if that lies too deep.
     *
     * @param step one of {@link SiteKey}'s, or the class of a value that Jackson writes as another
     */
    @Nullable
    WriteSite inside(
            Object step, @Nullable TypeSerializer innerTypes, Function<Class<?>, ValueSerializer<Object>> finder) {
        if (key.isDeep()) {
            return null;
        }
        if (step.equals(SiteKey.ITEMS)) {
            return new WriteSite(plan, union.items(), key.inside(step), label, false, innerTypes, finder);
        }
        if (step.equals(SiteKey.VALUES)) {
            return new WriteSite(plan, union.values(), key.inside(step), label, true, innerTypes, finder);
        }
        return new WriteSite(plan, union, key.inside(step), label, named, innerTypes, finder);
    }

    /** Gives the union a branch for each class that is to be expected, and returns the writer for any value, null too. */
    AnyValue open(JavaType declared) {
        declaredClass = declared.getRawClass();
        List<Class<?>> expected = plan.expectedClasses(key, declared, types != null);
        for (Class<?> type : expected) {
            try {
                handlers.put(type, describe(type));
            } catch (Union.Outgrown later) {
                // The plan is finished and lacks this class. If such a value comes, it is learned.
            } catch (JacksonException refused) {
                // This fails again if such a value comes, as it does in Jackson.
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

    /** A class that fits the schema as it is gets its writer at once. Any other is a leaf in this body, and is learned for the next. */
    private Handler meet(Class<?> type) {
        if (handlers.size() >= MAX_HANDLERS || !ClassPath.isLasting(type, declaredClass)) {
            ValueSerializer<Object> serializer = serializers.apply(type);
            ValueWriter leaf = leaf(serializer);
            return new Handler(serializer, leaf, leaf);
        }
        synchronized (plan) {
            Handler handler;
            try {
                handler = describe(type);
            } catch (Union.Outgrown outgrown) {
                ValueSerializer<Object> serializer = serializers.apply(type);
                handler = new Handler(serializer, (out, value) -> {
                    out.writeLeaf(value, serializer, types, this);
                    out.hasNewClass |= out.learned.add(key, value);
                });
            }
            handlers.put(type, handler);
            return handler;
        }
    }

    private static boolean isSingleUse(Class<?> type) {
        return Iterator.class.isAssignableFrom(type)
                || BaseStream.class.isAssignableFrom(type)
                || InputStream.class.isAssignableFrom(type)
                || Reader.class.isAssignableFrom(type);
    }

    Handler describe(Class<?> type) {
        ValueSerializer<Object> serializer = serializers.apply(type);
        if (isSingleUse(type)) {
            return new Handler(serializer, (out, value) -> {
                out.hasSingleUse = true;
                out.writeLeaf(value, serializer, types, this);
            });
        }
        ValueWriter writer = plan.writer(this, type, serializer);
        return new Handler(serializer, writer == null ? leaf(serializer) : writer);
    }

    ValueWriter leaf(ValueSerializer<Object> serializer) {
        return (out, value) -> out.writeLeaf(value, serializer, types, this);
    }
}
