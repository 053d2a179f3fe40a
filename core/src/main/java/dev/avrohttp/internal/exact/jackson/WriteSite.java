package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.avrohttp.internal.codec.support.ClassPath;
import java.io.InputStream;
import java.io.Reader;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.std.NullSerializer;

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

    final SiteKey key;

    private final WritePlan plan;

    private final Function<Class<?>, ValueSerializer<Object>> serializers;
    private final Map<Class<?>, Handler> handlers = new ConcurrentHashMap<>();
    private final Map<List<@Nullable Object>, WriteSite> inner = new HashMap<>();
    private Class<?> declaredClass = Object.class;
    private @Nullable AnyValue opened;

    /** The class that is being described, and so the one that holds any place which is made meanwhile. */
    private Class<?> described = Object.class;

    /** For a place that was made after its plan had finished. The next plan has it only if it has this holder too. */
    private @Nullable Holder holder;

    private record Holder(WriteSite place, Class<?> type) {}

    /** How values of one class are written here. */
    record Handler(ValueSerializer<Object> serializer, MethodHandle writer) {

        Handler(ValueSerializer<Object> serializer, ValueWriter writer) {
            this(serializer, JitUnit.writing(writer));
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
     * Returns the place of what a collection or a map holds, or null if that lies too deep. All classes of container that find their serializers in
     * the same way share it, or free-form data would multiply the places with each level.
     *
     * @param step {@link SiteKey#ITEMS} or {@link SiteKey#VALUES}
     * @param fixed the serializer of all values, if there is one
     */
    @Nullable
    @SuppressWarnings("unchecked")
    WriteSite contents(
            Object step,
            JavaType declared,
            @Nullable TypeSerializer innerTypes,
            @Nullable ValueSerializer<?> fixed,
            @Nullable BeanProperty property) {
        if (key.isDeep()) {
            return null;
        }
        boolean keyed = step.equals(SiteKey.VALUES);
        return inner.computeIfAbsent(
                Arrays.asList(step, declared, innerTypes, fixed, property),
                any -> adopt(new WriteSite(
                        plan,
                        keyed ? union.values() : union.items(),
                        key.inside(step),
                        label,
                        keyed,
                        innerTypes,
                        type -> fixed != null
                                ? (ValueSerializer<Object>) fixed
                                : plan.context()
                                        .findContentValueSerializer(plan.specialized(declared, type), property))));
    }

    /** Returns the place of a value that Jackson writes for one of this class, or null if that lies too deep. It shares this union. */
    @Nullable
    WriteSite standIn(
            Class<?> type, @Nullable TypeSerializer innerTypes, Function<Class<?>, ValueSerializer<Object>> finder) {
        return key.isDeep()
                ? null
                : adopt(new WriteSite(plan, union, key.inside(type), label, named, innerTypes, finder));
    }

    /** Notes that a new place lies inside the class that is being described here. */
    WriteSite adopt(WriteSite place) {
        place.holder = plan.isFinished() ? new Holder(this, described) : null;
        return place;
    }

    /** Gives the union a branch for each class that is to be expected, and returns the writer for any value, null too. */
    AnyValue open(JavaType declared) {
        if (opened != null) {
            return opened;
        }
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
        Class<?> usual = first == null ? Void.class : expected.get(0);
        Handler handler = first == null ? new Handler(NullSerializer.instance, JitUnit.sequence(List.of())) : first;
        ValueWriter any = new ByClass(usual, handler.writer(), this);
        opened = new AnyValue(
                usual,
                handler.serializer(),
                JitUnit.writing(JitUnit.isFlat(union.choice) ? any : Specializer.writer(any)),
                this);
        return opened;
    }

    /** The usual class is tested for first, so that its writer is a constant. */
    private record ByClass(Class<?> usual, MethodHandle writer, WriteSite place) implements ValueWriter {

        @Override
        public void write(ExactOutput out, @Nullable Object value) throws Throwable {
            if (value == null) {
                out.writeInt(Union.NULL);
            } else if (value.getClass() == usual) {
                writer.invokeExact(out, value);
            } else {
                place.handler(value.getClass()).writer().invokeExact(out, value);
            }
        }
    }

    /** Writes any value of a place, null too. {@code serializer} is that of the usual class. */
    record AnyValue(Class<?> usual, ValueSerializer<Object> serializer, MethodHandle writer, WriteSite place) {

        /** {@code rule} equals the values that are left out, or is Jackson's mark for the empty ones. */
        boolean isOmitted(ExactOutput out, Object value, Object rule) {
            if (rule != JsonInclude.Include.NON_EMPTY) {
                return rule.equals(value);
            }
            return value.getClass() == usual
                    ? serializer.isEmpty(out.context(), value)
                    : place.handler(value.getClass()).serializer().isEmpty(out.context(), value);
        }

        void write(ExactOutput out, @Nullable Object value) throws Throwable {
            writer.invokeExact(out, value);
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
            return new Handler(serializer, leaf(serializer));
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
                    for (Holder outer = holder; outer != null; outer = outer.place().holder) {
                        out.learned.addClass(outer.place().key, outer.type());
                    }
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
        described = type;
        ValueWriter writer = plan.writer(this, type, serializer);
        return new Handler(serializer, writer == null ? leaf(serializer) : writer);
    }

    ValueWriter leaf(ValueSerializer<Object> serializer) {
        return (out, value) -> out.writeLeaf(value, serializer, types, this);
    }
}
