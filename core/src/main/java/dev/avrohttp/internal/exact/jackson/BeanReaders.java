package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.exact.form.Outline;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import dev.avrohttp.internal.exact.jackson.BeanProperties.Match;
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
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableAnyProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Makes the readers of Java records, beans and builders, from the properties and the creator that the mapper itself uses. */
final class BeanReaders {
    private static final MethodHandle STEP = JitUnit.method(Step.class, "read");

    private final ReadPlan plan;
    private final Map<List<Object>, Optional<MethodHandle>> beans = new ConcurrentHashMap<>();

    /** Reads one property into a bean, a builder or an array, and returns the one to go on with. */
    interface Step {
        Object read(Object holder, ExactInput in) throws Throwable;
    }

    BeanReaders(ReadPlan plan) {
        this.plan = plan;
    }

    /** Returns null unless every property is set in a plain way. {@code hidden} is the position of a type id that the bean does not see. */
    @Nullable
    ValueReader find(Shape.Members shape, ValueDeserializer<?> deserializer, int hidden, ReadSite target) {
        if (!BeanProperties.isBean(deserializer)) {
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

    /** The same for data that is a map. */
    @Nullable
    ByNameReader byName(ValueDeserializer<?> deserializer) {
        BeanProperties properties = BeanProperties.of(plan.mapper, deserializer);
        plan.grow(1);
        return properties == null ? null : ByNameReader.of(plan, properties);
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
        BeanProperties properties = BeanProperties.of(plan.mapper, bean);
        List<Match> matches = properties == null ? null : matches(shape, properties, hidden);
        if (properties == null || matches == null) {
            return null;
        }
        PropertyBasedCreator creator = properties.creator;
        if (creator != null && properties.further != null) {
            ByNameReader byName = ByNameReader.of(plan, properties);
            return byName == null ? null : JitUnit.of(in -> byName.read(matches, in));
        }
        if (creator != null
                ? !CreatorReader.supports(bean, creator, matches)
                : matches.stream().anyMatch(Match::isFurther) && !properties.hasPlainAnySetter(plan.mapper)) {
            return null;
        }
        JitUnit unit = new JitUnit(() -> {
            plan.grow(matches.size() + 4);
            return creator == null
                    ? bySetters(properties, matches)
                    : new CreatorReader(plan, bean, creator, matches).handle();
        });
        // A class may contain itself, so its properties are planned when its first value comes.
        return JitUnit.isInlined(shape) ? unit.handle() : JitUnit.of(unit);
    }

    /** Returns null if a property is not set in a plain way, or a creator would get one twice. */
    private static @Nullable List<Match> matches(Shape.Members shape, BeanProperties properties, int hidden) {
        List<Match> matches = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Shape.Member member : shape.all()) {
            Match match = matches.size() == hidden
                    ? new Match(member.name(), member.shape(), null, false)
                    : properties.match(member.name(), member.shape());
            if (match == null
                    || (properties.creator != null
                            && match.property() != null
                            && !taken.add(match.property().getName()))) {
                return null;
            }
            matches.add(match);
        }
        return matches;
    }

    private MethodHandle bySetters(BeanProperties properties, List<Match> matches) {
        BeanDeserializerBase bean = properties.bean;
        boolean builds = properties.builds;
        ValueInstantiator instantiator = bean.getValueInstantiator();
        MethodHandle create = CreatorReader.isStandard(instantiator)
                ? MethodHandles.dropArguments(
                        JacksonInternals.handle(instantiator.getDefaultCreator(), false), 0, ExactInput.class)
                : JitUnit.of(in -> instantiator.createUsingDefault(in.context()));
        MethodHandle filled = MethodHandles.foldArguments(
                sequence(
                        matches.stream().map(match -> setter(match, properties)).toList()),
                create);
        AnnotatedMethod build = builds ? JacksonInternals.find(bean, "_buildMethod") : null;
        return build == null ? filled : MethodHandles.filterReturnValue(filled, JacksonInternals.handle(build, false));
    }

    private Step setter(Match match, BeanProperties properties) {
        boolean builds = properties.builds;
        SettableAnyProperty further = match.isFurther() ? properties.further : null;
        if (further != null) {
            ValueReader any = plan.reader(match.shape(), ReadSite.of(further));
            return (holder, in) -> {
                Object value = any.read(in);
                if (!isNone(value)) {
                    in.allocate(Footprint.MAP_ENTRY);
                    further.set(in.context(), holder, match.name(), value);
                }
                return holder;
            };
        }
        if (match.property() == null) {
            return skipping(SkippingReaders.of(plan, match.shape()));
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

    static Step skipping(ValueReader skipping) {
        return (holder, in) -> {
            skipping.read(in);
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
