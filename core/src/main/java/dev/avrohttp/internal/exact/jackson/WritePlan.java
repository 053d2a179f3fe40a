package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.ser.impl.TypeWrappedSerializer;

/**
 * Makes the shapes and the writers for one type of body. Once it is finished its shapes are fixed, and it only finds writers for further
 * classes that fit them.
 */
final class WritePlan {
    private static final int MAX_SUBTYPES = 32;

    private static final MethodHandle SCALAR_WRITE = JitUnit.method(Scalar.class, "write");

    final ObjectMapper mapper;
    final ScalarProbes probes;

    private final Map<SiteKey, List<Class<?>>> learned;
    private final BeanPlans beanPlans;
    private final BeanWriters beans;
    private final CollectionWriters containers = new CollectionWriters(this);
    private volatile boolean finished;

    /** The shape of a whole body, and its writer. */
    record Root(Shape.Choice shape, ValueWriter writer) {
        /** Whether the body is no more than one leaf or one scalar, whatever its value. */
        boolean isTrivial() {
            return shape.branches().stream()
                    .allMatch(branch -> branch instanceof Shape.Mark
                            || branch instanceof Scalar
                            || branch instanceof Shape.Symbols);
        }
    }

    WritePlan(ExactMapper owner, Map<SiteKey, List<Class<?>>> learned) {
        this.mapper = owner.mapper();
        this.probes = owner.probes;
        this.learned = learned;
        this.beanPlans = new BeanPlans(owner.sharedBeans, learned.keySet());
        this.beans = new BeanWriters(this, beanPlans);
    }

    /** Plans a body, and finishes. {@code declared} is the type that Jackson is told to write, if it is told one. */
    Root root(Class<?> type, @Nullable JavaType declared) {
        ValueSerializer<Object> serializer = declared == null
                ? context().findTypedValueSerializer(type, true)
                : context().findTypedValueSerializer(declared, true);
        TypeWrappedSerializer typed =
                JacksonInternals.is(serializer, "TypeWrappedSerializer") ? (TypeWrappedSerializer) serializer : null;
        WriteSite place = new WriteSite(
                this,
                new Union(this),
                SiteKey.ROOT,
                type.getSimpleName(),
                false,
                typed == null ? null : typed.typeSerializer(),
                any -> typed == null ? serializer : typed.valueSerializer());
        ValueWriter writer = place.describe(type).unit();
        finished = true;
        beanPlans.share();
        return new Root(place.union.choice, writer);
    }

    /** About how much memory the plan and its schema hold. */
    long weight(ExactSchema schema) {
        return schema.known().text().length + beanPlans.weight();
    }

    boolean isFinished() {
        return finished;
    }

    void requireUnfinished() {
        if (finished) {
            throw new Union.Outgrown();
        }
    }

    SerializationContext context() {
        return mapper._serializationContext();
    }

    /** The likeliest comes first. */
    List<Class<?>> expectedClasses(SiteKey place, JavaType declared, boolean typed) {
        Class<?> raw = ScalarProbes.boxed(declared.getRawClass());
        Set<Class<?>> classes = new LinkedHashSet<>();
        if (raw.isArray() || raw.isEnum() || (raw != Object.class && !Modifier.isAbstract(raw.getModifiers()))) {
            classes.add(raw);
        } else if (declared.isContainerType()) {
            Stream.of(ArrayList.class, LinkedHashSet.class, LinkedHashMap.class)
                    .filter(raw::isAssignableFrom)
                    .limit(1)
                    .forEach(classes::add);
        }
        if (typed && raw != Object.class) {
            SerializationConfig config = mapper.serializationConfig();
            List<Class<?>> subtypes = config
                    .getSubtypeResolver()
                    .collectAndResolveSubtypesByClass(config, context().introspectClassAnnotations(declared))
                    .stream()
                    .<Class<?>>map(NamedType::getType)
                    .filter(subtype -> raw.isAssignableFrom(subtype) && !Modifier.isAbstract(subtype.getModifiers()))
                    .sorted(Comparator.comparing(Class::getName))
                    .toList();
            classes.addAll(subtypes.size() <= MAX_SUBTYPES ? subtypes : List.of());
        }
        learned.getOrDefault(place, List.of()).stream()
                .filter(raw::isAssignableFrom)
                .forEach(classes::add);
        return List.copyOf(classes);
    }

    /** Returns what writes a branch's number and then a value of this class, or null if only Jackson knows its JSON. */
    @Nullable
    ValueWriter writer(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        try {
            ValueWriter bean = beans.find(place, type, serializer);
            if (bean != null || place.types != null) {
                return bean;
            }
            Scalar scalar = probes.written(type, serializer);
            if (scalar != null) {
                int branch = place.union.branch(scalar);
                return branch == Union.LEAF
                        ? null
                        : new ScalarWriter(branch, scalar, SCALAR_WRITE.bindTo(scalar), place.leaf(serializer));
            }
            return JacksonInternals.is(serializer, "EnumSerializer")
                    ? symbols(place, type, serializer)
                    : containers.find(place, type, serializer);
        } catch (IllegalStateException | IllegalArgumentException | ClassCastException | JacksonException unknown) {
            return null;
        }
    }

    private record ScalarWriter(int branch, Scalar scalar, MethodHandle writer, ValueWriter leaf)
            implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            if (scalar.holds(value)) {
                out.writeInt(branch);
                writer.invokeExact((BinaryOutput) out, value);
            } else {
                leaf.write(out, value);
            }
        }
    }

    /** Jackson works out the text of each constant once, so it cannot change. */
    private @Nullable ValueWriter symbols(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        List<String> texts = new ArrayList<>();
        for (Object constant : (type.isEnum() ? type : type.getSuperclass()).getEnumConstants()) {
            try (JsonParser parser = mapper.createParser(probes.json(serializer, constant))) {
                if (parser.nextToken() != JsonToken.VALUE_STRING || !ExactSchema.isName(parser.getString())) {
                    return null;
                }
                texts.add(parser.getString());
            }
        }
        int branch = texts.isEmpty() || !beanPlans.hasRoomFor(new Shape.Symbols(texts))
                ? Union.LEAF
                : place.union.branch(new Shape.Symbols(texts));
        return branch == Union.LEAF
                ? null
                : (out, value) -> {
                    out.writeInt(branch);
                    out.writeInt(((Enum<?>) value).ordinal());
                };
    }
}
