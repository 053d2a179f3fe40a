package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Outline;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.BuilderBasedDeserializer;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.util.IgnorePropertiesUtil;

/** Makes the readers of Java records, beans and builders, from the properties and the creator that the mapper itself uses. */
final class BeanReaders {
    private static final MethodHandle STEP = JitUnit.method(Step.class, "read");

    private final ReadPlan plan;
    private final Map<List<Object>, Optional<MethodHandle>> beans = new ConcurrentHashMap<>();

    /** Reads one property into a bean, a builder or an array, and returns the one to go on with. */
    interface Step {
        Object read(Object holder, ExactInput in) throws Throwable;
    }

    /**
     * A property of the data.
     *
     * @param property none where Jackson passes over it
     */
    record Match(Shape shape, @Nullable SettableBeanProperty property) {}

    BeanReaders(ReadPlan plan) {
        this.plan = plan;
    }

    /** Returns null unless every property is set in a plain way. {@code hidden} is the position of a type id that the bean does not see. */
    @Nullable
    ValueReader find(Shape.Members shape, ValueDeserializer<?> deserializer, int hidden, ReadSite target) {
        if (!JacksonInternals.is(deserializer, "BeanDeserializer", "BuilderBasedDeserializer")) {
            return null;
        }
        BeanDeserializerBase plain = (BeanDeserializerBase) deserializer;
        Outline outline = Outline.of(shape);
        MethodHandle bean = (outline != null
                        ? plan.shared.find(outline, shape, plain, hidden, plan::grow)
                        : beans.computeIfAbsent(
                                List.of(shape, plain, hidden), key -> Optional.ofNullable(bean(shape, plain, hidden))))
                .orElse(null);
        int footprint = ClassFootprint.of(deserializer.handledType())
                + shape.all().stream()
                        .filter(member -> !(member.shape() instanceof Scalar))
                        .mapToInt(member -> CollectionReaders.footprint(member.shape()))
                        .sum();
        return bean == null ? null : new ObjectValue(bean, footprint, target);
    }

    private record ObjectValue(MethodHandle bean, int footprint, ReadSite target) implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            in.enter();
            in.allocate(footprint);
            Object value = (Object) bean.invokeExact(in);
            in.depth++;
            return target.result(value, in);
        }
    }

    @Nullable
    MethodHandle bean(Shape.Members shape, BeanDeserializerBase bean, int hidden) {
        PropertyBasedCreator creator = JacksonInternals.find(bean, "_propertyBasedCreator");
        boolean builds = bean instanceof BuilderBasedDeserializer;
        if (!JacksonInternals.lacks(
                        bean,
                        "_delegateDeserializer",
                        "_arrayDelegateDeserializer",
                        "_injectables",
                        "_unwrappedPropertyHandler",
                        "_externalTypeIdHandler",
                        "_objectIdReader")
                || (creator == null
                        ? !JacksonInternals.lacks(bean, "_nonStandardCreation")
                        : builds || !JacksonInternals.lacks(bean, "_anySetter"))) {
            return null;
        }
        List<Match> matches = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Shape.Member member : shape.all()) {
            SettableBeanProperty property = matches.size() == hidden ? null : property(bean, creator, member.name());
            boolean ignored = IgnorePropertiesUtil.shouldIgnore(
                    member.name(),
                    JacksonInternals.find(bean, "_ignorableProps"),
                    JacksonInternals.find(bean, "_includableProps"));
            boolean plain = property == null
                    ? matches.size() == hidden || passesOver(bean, ignored)
                    : !ignored
                            && isSetPlainly(property, creator, member.name())
                            && (creator == null || taken.add(property.getName()));
            if (!plain) {
                return null;
            }
            matches.add(new Match(member.shape(), property));
        }
        if (creator != null && !CreatorReader.supports(bean, creator, matches)) {
            return null;
        }
        JitUnit unit = new JitUnit(() -> {
            plan.grow(matches.size() + 4);
            return creator == null
                    ? bySetters(bean, matches)
                    : new CreatorReader(plan, bean, creator, matches).handle();
        });
        // A class may contain itself, so its properties are planned when its first value comes.
        return JitUnit.isInlined(shape) ? unit.handle() : JitUnit.of(unit);
    }

    private static @Nullable SettableBeanProperty property(
            BeanDeserializerBase bean, @Nullable PropertyBasedCreator creator, String name) {
        SettableBeanProperty argument = creator == null ? null : creator.findCreatorProperty(name);
        if (argument != null) {
            return argument;
        }
        boolean builds = bean instanceof BuilderBasedDeserializer;
        int index = JacksonInternals.<PropertyNameMatcher>get(
                        bean, builds ? "_propertyNameMatcher" : "_propNameMatcher")
                .matchName(name);
        return index < 0
                ? null
                : JacksonInternals.<SettableBeanProperty[]>get(bean, builds ? "_propertiesByIndex" : "_propsByIndex")[
                        index];
    }

    /** The bean's own list has the creator's arguments too, even one that is ignored. Only the creator says which a name may set. */
    private static boolean isSetPlainly(
            SettableBeanProperty property, @Nullable PropertyBasedCreator creator, String name) {
        boolean argument = creator != null && creator.findCreatorProperty(name) != null;
        return JacksonInternals.is(property, argument ? "CreatorProperty" : "MethodProperty");
    }

    /** Whether Jackson says nothing of a property that the class lacks. */
    private boolean passesOver(BeanDeserializerBase bean, boolean ignored) {
        if (ignored) {
            return !plan.mapper.isEnabled(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES);
        }
        return JacksonInternals.lacks(bean, "_anySetter")
                && (!JacksonInternals.lacks(bean, "_ignoreAllUnknown")
                        || !(plan.mapper.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                                || plan.hasProblemHandlers()));
    }

    private MethodHandle bySetters(BeanDeserializerBase bean, List<Match> matches) {
        boolean builds = bean instanceof BuilderBasedDeserializer;
        ValueInstantiator instantiator = bean.getValueInstantiator();
        MethodHandle create = CreatorReader.isStandard(instantiator)
                ? MethodHandles.dropArguments(
                        JacksonInternals.handle(instantiator.getDefaultCreator(), false), 0, ExactInput.class)
                : JitUnit.of(in -> instantiator.createUsingDefault(in.context()));
        MethodHandle filled = MethodHandles.foldArguments(
                sequence(matches.stream().map(match -> setter(match, builds)).toList()), create);
        AnnotatedMethod build = builds ? JacksonInternals.find(bean, "_buildMethod") : null;
        return build == null ? filled : MethodHandles.filterReturnValue(filled, JacksonInternals.handle(build, false));
    }

    private Step setter(Match match, boolean builds) {
        if (match.property() == null) {
            return skipping(match.shape());
        }
        ValueReader reader = plan.reader(match.shape(), ReadSite.of(match.property()));
        MethodHandle setter = JacksonInternals.handle(match.property().getMember(), true);
        boolean always = !(match.shape() instanceof Shape.Choice)
                && match.property().getType().isPrimitive()
                && !ReadSite.of(match.property()).skipsNull();
        return (holder, in) -> {
            Object value = reader.read(in);
            Object next = always || !isNone(value) ? (Object) setter.invokeExact(holder, value) : null;
            return builds && next != null ? next : holder;
        };
    }

    @SuppressWarnings("ReferenceEquality")
    static boolean isNone(@Nullable Object value) {
        return value == ValueReader.NONE;
    }

    static Step skipping(Shape shape) {
        return (holder, in) -> {
            in.skip(shape);
            return holder;
        };
    }

    /** Runs steps one after another. */
    static MethodHandle sequence(List<Step> steps) {
        if (steps.size() <= 1) {
            return STEP.bindTo(steps.isEmpty() ? (Step) (holder, in) -> holder : steps.get(0));
        }
        List<Step> first = steps.subList(0, steps.size() / 2);
        List<Step> second = steps.subList(first.size(), steps.size());
        return steps.size() > JitUnit.MAX_PARTS
                ? sequence(List.of(apart(first), apart(second)))
                : MethodHandles.foldArguments(
                        MethodHandles.dropArguments(sequence(second), 1, Object.class), sequence(first));
    }

    private static Step apart(List<Step> steps) {
        JitUnit unit = new JitUnit(() -> sequence(steps));
        return (holder, in) -> (Object) unit.handle().invokeExact(holder, in);
    }
}
