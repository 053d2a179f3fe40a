package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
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

    final ObjectMapper mapper;
    final ScalarProbes probes;

    private final Map<SiteKey, List<Class<?>>> learned;
    private final BeanPlans beanPlans;
    private final BeanWriters beans;
    private final ScalarWriters scalars;
    private final CollectionWriters containers = new CollectionWriters(this);
    private volatile boolean finished;

    /**
     * The shape of a whole body, and its writer.
     *
     * @param isTrivial whether the body is no more than one leaf or one scalar, whatever its value
     * @param beans has the bean of each object in the shape
     */
    record Root(Shape.Choice shape, ValueWriter writer, boolean isTrivial, List<BeanPlans.Bean> beans) {}

    WritePlan(ExactMapper owner, Map<SiteKey, List<Class<?>>> learned) {
        this.mapper = owner.mapper();
        this.probes = owner.probes;
        this.learned = learned;
        this.beanPlans = new BeanPlans(owner.sharedBeans, learned.keySet());
        this.beans = new BeanWriters(this, beanPlans);
        this.scalars = new ScalarWriters(this, beanPlans);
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
        ValueWriter writer = new JitUnit(place.describe(type)::writer);
        finished = true;
        beanPlans.share();
        boolean trivial = place.union.choice.branches().stream()
                .allMatch(branch ->
                        branch instanceof Shape.Mark || branch instanceof Scalar || branch instanceof Shape.Symbols);
        return new Root(place.union.choice, writer, trivial, beanPlans.all());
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

    JavaType specialized(JavaType declared, Class<?> type) {
        return declared.hasGenericTypes()
                ? context().constructSpecializedType(declared, type)
                : mapper.constructType(type);
    }

    boolean hasLearned(SiteKey place, Class<?> type) {
        return learned.getOrDefault(place, List.of()).contains(type);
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
            ValueWriter scalar = scalars.find(place, type, serializer);
            return scalar != null ? scalar : containers.find(place, type, serializer);
        } catch (IllegalStateException | IllegalArgumentException | ClassCastException | JacksonException unknown) {
            return null;
        }
    }
}
