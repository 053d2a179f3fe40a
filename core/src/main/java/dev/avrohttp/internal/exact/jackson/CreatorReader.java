package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.Nulls;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.cfg.PackageVersion;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.deser.impl.MethodProperty;
import tools.jackson.databind.introspect.AnnotatedConstructor;

/** Reads an object whose class takes its properties as the arguments of a constructor or a factory. */
final class CreatorReader {
    private static final String KOTLIN = "tools.jackson.module.kotlin.";

    private final ReadPlan plan;
    private final ValueInstantiator instantiator;
    private final PropertyBasedCreator creator;
    private final SettableBeanProperty[] arguments;
    private final List<BeanProperties.Match> matches;

    CreatorReader(
            ReadPlan plan,
            BeanDeserializerBase bean,
            PropertyBasedCreator creator,
            List<BeanProperties.Match> matches) {
        this.plan = plan;
        this.instantiator = bean.getValueInstantiator();
        this.creator = creator;
        this.arguments = JacksonInternals.get(creator, "_propertiesInOrder");
        this.matches = matches;
    }

    /**
     * A factory may return a subclass, which Jackson then gives the other properties in a way of its own. And Jackson 3.0 calls
     * setters in an order that depends on where the last argument stands.
     */
    static boolean supports(
            BeanDeserializerBase bean, PropertyBasedCreator creator, List<BeanProperties.Match> matches) {
        long others = matches.stream()
                .filter(match -> !(match.property() instanceof CreatorProperty))
                .count();
        long setters = matches.stream()
                .filter(match -> match.property() instanceof MethodProperty)
                .count();
        return isPlain(creator)
                && (others == 0 || bean.getValueInstantiator().getWithArgsCreator() instanceof AnnotatedConstructor)
                && (setters <= 1 || PackageVersion.VERSION.getMinorVersion() > 0);
    }

    /** Whether each argument comes from the data alone. */
    static boolean isPlain(PropertyBasedCreator creator) {
        return JacksonInternals.isKnown(creator)
                && Stream.of(JacksonInternals.<SettableBeanProperty[]>get(creator, "_propertiesInOrder"))
                        .allMatch(argument -> JacksonInternals.is(argument, "CreatorProperty")
                                && argument.getInjectableValueId() == null);
    }

    /** Whether it is Jackson's own, or Blackbird's, which calls the same creator. */
    private static boolean isJacksons(ValueInstantiator instantiator) {
        return JacksonInternals.is(instantiator, "StdValueInstantiator", "OptimizedValueInstantiator");
    }

    /** Whether it does no more than call the class's creator, at least if that has no arguments. */
    static boolean isStandard(ValueInstantiator instantiator) {
        return isJacksons(instantiator) || isKotlin(instantiator);
    }

    private static boolean isKotlin(ValueInstantiator instantiator) {
        return instantiator.getClass().getName().equals(KOTLIN + "KotlinValueInstantiator");
    }

    MethodHandle handle() {
        boolean onlyArguments = matches.stream().noneMatch(match -> match.property() instanceof MethodProperty)
                && !plan.mapper.isEnabled(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
        boolean standard = onlyArguments && isJacksons(instantiator);
        if (standard && Math.max(matches.size(), arguments.length) <= 2 * JitUnit.MAX_PARTS) {
            return direct();
        }
        return collected(standard || (onlyArguments && isPlainKotlin()));
    }

    /** Given every argument, Kotlin's instantiator only checks for nulls, unless it has settings or value classes to mind. */
    private boolean isPlainKotlin() {
        return isKotlin(instantiator)
                && JacksonInternals.lacks(
                        instantiator, "nullToEmptyCollection", "nullToEmptyMap", "nullIsSameAsDefault")
                && instantiator.getWithArgsCreator().getMember() instanceof Constructor<?> constructor
                && Modifier.isPublic(constructor.getModifiers())
                && !constructor.isSynthetic()
                && Stream.of(arguments)
                        .allMatch(argument -> argument.getMetadata().getValueNulls() != Nulls.SKIP
                                && !argument.getValueDeserializer()
                                        .getClass()
                                        .getName()
                                        .startsWith(KOTLIN));
    }

    /** Reads the values straight into the creator's arguments. */
    private MethodHandle direct() {
        List<MethodHandle> readers = new ArrayList<>();
        int[] sources = new int[arguments.length];
        Arrays.fill(sources, -1);
        for (BeanProperties.Match match : matches) {
            SettableBeanProperty argument = match.property();
            if (argument != null) {
                sources[argument.getCreatorIndex()] = readers.size();
            }
            readers.add(JitUnit.of(
                    argument == null ? SkippingReaders.of(plan, match.shape()) : argument(match.shape(), argument)));
        }
        for (int i = 0; i < arguments.length; i++) {
            if (sources[i] < 0) {
                SettableBeanProperty argument = arguments[i];
                sources[i] = readers.size();
                readers.add(JitUnit.of(in -> missing(argument, in)));
            }
        }
        MethodHandle inOrder = MethodHandles.permuteArguments(
                JacksonInternals.handle(instantiator.getWithArgsCreator(), false),
                MethodType.genericMethodType(readers.size()),
                sources);
        // Filters run from left to right.
        MethodHandle reading = MethodHandles.filterArguments(inOrder, 0, readers.toArray(MethodHandle[]::new));
        return MethodHandles.permuteArguments(
                reading, MethodType.methodType(Object.class, ExactInput.class), new int[readers.size()]);
    }

    private ValueReader argument(Shape shape, SettableBeanProperty argument) {
        ValueReader reader = plan.reader(shape, ReadSite.of(argument));
        if (!(shape instanceof Shape.Choice choice && choice.branches().contains(Shape.Mark.ABSENT))) {
            return reader;
        }

        return in -> {
            Object value = reader.read(in);
            return BeanReaders.isNone(value) ? missing(argument, in) : value;
        };
    }

    private static @Nullable Object missing(SettableBeanProperty argument, ExactInput in) {
        DeserializationContext context = in.context();
        if (argument.isRequired() || context.isEnabled(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)) {
            throw JsonReason.CONTEXT.exception();
        }
        Object value = argument.getNullValueProvider().getAbsentValue(context);
        return value != null ? value : argument.getValueDeserializer().getAbsentValue(context);
    }

    /** Collects the values in an array: the arguments by their index, and then the properties with setters. */
    private MethodHandle collected(boolean mayCallDirectly) {
        List<SettableBeanProperty> slots = new ArrayList<>(List.of(arguments));
        List<BeanReaders.Step> steps = new ArrayList<>();
        for (BeanProperties.Match match : matches) {
            SettableBeanProperty property = match.property();
            if (property == null) {
                steps.add(BeanReaders.skipping(SkippingReaders.of(plan, match.shape())));
                continue;
            }
            int slot = property instanceof CreatorProperty ? property.getCreatorIndex() : slots.size();
            if (slot == slots.size()) {
                slots.add(property);
            }
            ValueReader reader = plan.reader(match.shape(), ReadSite.of(property));
            steps.add((values, in) -> {
                ((Object[]) values)[slot] = reader.read(in);
                return values;
            });
        }
        Object[] none = Collections.nCopies(slots.size(), ValueReader.NONE).toArray();
        MethodHandle fill = BeanReaders.sequence(steps);
        MethodHandle call = mayCallDirectly && arguments.length < 250
                ? JacksonInternals.handle(instantiator.getWithArgsCreator(), false)
                        .asSpreader(Object[].class, arguments.length)
                : null;
        return JitUnit.of(new Collected(none, fill, call, new boolean[slots.size()], creator, List.copyOf(slots)));
    }

    /**
     * Leaves the creator to Jackson where an argument is missing, or is null for the first time.
     *
     * @param takesNull for each argument, whether Jackson has passed a null to it
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Collected(
            Object[] none,
            MethodHandle fill,
            @Nullable MethodHandle call,
            boolean[] takesNull,
            PropertyBasedCreator creator,
            List<SettableBeanProperty> slots)
            implements ValueReader {
        @Override
        public @Nullable Object read(ExactInput in) throws Throwable {
            Object[] values = (Object[]) (Object) fill.invokeExact((Object) none.clone(), in);
            boolean plain = true;
            for (int i = 0; i < values.length; i++) {
                plain &= values[i] == null ? takesNull[i] : !BeanReaders.isNone(values[i]);
            }
            return plain && call != null ? (Object) call.invokeExact(values) : byJackson(values, in.context());
        }

        private @Nullable Object byJackson(@Nullable Object[] values, DeserializationContext context) {
            PropertyValueBuffer buffer = creator.startBuilding(null, context, null);
            for (int i = 0; i < values.length; i++) {
                if (BeanReaders.isNone(values[i])) {
                    continue;
                }
                if (slots.get(i) instanceof CreatorProperty) {
                    buffer.assignParameter(slots.get(i), values[i]);
                } else {
                    buffer.bufferProperty(slots.get(i), values[i]);
                }
            }
            Object bean = Objects.requireNonNull(creator.build(context, buffer));
            for (int i = 0; i < values.length; i++) {
                if (values[i] == null && !takesNull[i]) {
                    takesNull[i] = true;
                }
            }
            return bean;
        }
    }
}
