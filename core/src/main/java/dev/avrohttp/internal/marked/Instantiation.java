package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.InstanceCreator;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.NullValueProvider;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.impl.MethodProperty;
import tools.jackson.databind.deser.impl.NullsConstantProvider;
import tools.jackson.databind.deser.std.StdValueInstantiator;
import tools.jackson.databind.introspect.AnnotatedWithParams;
import tools.jackson.databind.util.IgnorePropertiesUtil;

/** How the mapper makes an instance of a class: its creator, and the properties that JSON can set. */
final class Instantiation {

    private final MapperView view;
    private final AnnotatedWithParams creator;
    private final List<SettableBeanProperty> arguments;
    private final Map<String, SettableBeanProperty> settable = new TreeMap<>();
    private final boolean ignoresCase;

    /** It extends Jackson's deserializer only to see what that keeps to itself. */
    private static final class Opened extends BeanDeserializer {

        Opened(BeanDeserializer original) {
            super(original);
        }

        void requirePlain(PropertyContext context) {
            String found = _anySetter != null
                    ? "@JsonAnySetter"
                    : _unwrappedPropertyHandler != null
                            ? "a property with @JsonUnwrapped"
                            : _externalTypeIdHandler != null
                                    ? "a property with an external type id"
                                    : _objectIdReader != null
                                            ? "@JsonIdentityInfo"
                                            : _injectables != null
                                                    ? "a property with @JacksonInject"
                                                    : _valueInstantiator.canCreateUsingDelegate()
                                                            ? "a delegating @JsonCreator"
                                                            : null;
            if (found != null) {
                throw context.unsupported("has " + found, "Use plain properties in its place");
            }
        }

        boolean ignores(SettableBeanProperty property) {
            return property.isIgnorable()
                    || IgnorePropertiesUtil.shouldIgnore(property.getName(), _ignorableProps, _includableProps);
        }
    }

    /** Looks at a class as the mapper reads it in this place. */
    Instantiation(MapperView view, JavaType type, PropertyContext context) {
        ValueDeserializer<?> deserializer = view.deserializer(type, context.property());
        if (deserializer.getClass() != BeanDeserializer.class) {
            throw MapperView.custom(deserializer, context.path());
        }
        BeanDeserializer bean = (BeanDeserializer) deserializer;
        Opened opened = new Opened(bean);
        opened.requirePlain(context);
        ValueInstantiator instantiator = bean.getValueInstantiator();
        if (instantiator.getClass() != StdValueInstantiator.class) {
            throw context.unsupported(
                    "is made by a " + instantiator.getClass().getName(), "Use a Java record or a bean");
        }
        boolean withArguments = instantiator.canCreateFromObjectWith();
        if (!withArguments && !instantiator.canCreateUsingDefault()) {
            throw context.unsupported(
                    "is a " + type.getRawClass().getName() + ", which Jackson cannot create",
                    "Give it a constructor with no arguments or a @JsonCreator");
        }
        this.view = view;
        this.creator = withArguments ? instantiator.getWithArgsCreator() : instantiator.getDefaultCreator();
        this.arguments = withArguments
                ? List.of(instantiator.getFromObjectArguments(view.mapper().deserializationConfig()))
                : List.of();
        this.ignoresCase = bean.isCaseInsensitive();
        for (SettableBeanProperty argument : arguments) {
            if (argument.getInjectableValueId() != null) {
                throw new Unsupported(
                        context.pathTo(argument.getName()), "has @JacksonInject", "Remove the annotation");
            }
        }
        bean.properties().forEachRemaining(property -> {
            if (!opened.ignores(property)) {
                settable.put(property.getName(), checked(property, context.pathTo(property.getName())));
            }
        });
    }

    private SettableBeanProperty checked(SettableBeanProperty property, String path) {
        if (property.getClass() != CreatorProperty.class && property.getClass() != MethodProperty.class) {
            throw new Unsupported(
                    path,
                    "is set by a " + property.getClass().getName(),
                    "Give it a plain setter, with no @JsonMerge or @JsonManagedReference");
        }
        view.requirePlain(property.getMember(), path, true);
        // A module can give one property another deserializer than its type has.
        if (property.getValueDeserializer().getClass()
                != view.deserializer(property.getType(), property).getClass()) {
            throw MapperView.custom(property.getValueDeserializer(), path);
        }
        return property;
    }

    /** By their names. */
    Map<String, SettableBeanProperty> settable() {
        return settable;
    }

    boolean ignoresCase() {
        return ignoresCase;
    }

    /** The place of a name among the creator's arguments, whether or not JSON can set it; past the last for any other. */
    int position(String name) {
        int position = 0;
        while (position < arguments.size() && !arguments.get(position).getName().equals(name)) {
            position++;
        }
        return position;
    }

    List<String> aliases(SettableBeanProperty property) {
        return property.findAliases(view.mapper().deserializationConfig()).stream()
                .map(PropertyName::getSimpleName)
                .toList();
    }

    /** Whether the mapper takes an object that lacks the property. */
    boolean mayBeAbsent(SettableBeanProperty property) {
        if (!(property instanceof CreatorProperty)) {
            return true;
        }
        if (property.isRequired()
                || view.mapper().isEnabled(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)) {
            return false;
        }
        try {
            absentValue(property);
            return true;
        } catch (Fault refused) {
            return false;
        }
    }

    private @Nullable Object absentValue(SettableBeanProperty argument) {
        if (!argument.hasValueDeserializer() || !settable.containsKey(argument.getName())) {
            return hiddenValue(argument);
        }
        try {
            Object value = argument.getNullValueProvider().getAbsentValue(view.reading());
            return allowed(
                    argument, value == null ? argument.getValueDeserializer().getAbsentValue(view.reading()) : value);
        } catch (JacksonException refused) {
            throw Fault.malformed("a value for " + argument.getName() + ", which the mapper insists on,", "none");
        }
    }

    /** The value of an argument that JSON cannot set. */
    private @Nullable Object hiddenValue(SettableBeanProperty argument) {
        Class<?> type = creator.getRawParameterType(argument.getCreatorIndex());
        if (type.isPrimitive()) {
            return Array.get(Array.newInstance(type, 1), 0);
        }
        return argument.getType().isReferenceType()
                ? view.deserializer(argument.getType(), null).getAbsentValue(view.reading())
                : null;
    }

    private @Nullable Object allowed(SettableBeanProperty property, @Nullable Object value) {
        if (value == null && refusesNull(property)) {
            throw Fault.malformed("a value for " + property.getName(), "null");
        }
        return value;
    }

    private boolean refusesNull(SettableBeanProperty property) {
        return property instanceof CreatorProperty
                && view.mapper().isEnabled(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
    }

    MethodHandle creator() throws IllegalAccessException {
        MethodHandle handle = unreflect(creator.getMember());
        return handle.asType(handle.type().erase());
    }

    /** For each of the creator's arguments, a handle that gives its value when the data has none. */
    List<MethodHandle> absent() {
        List<MethodHandle> handles = new ArrayList<>();
        for (SettableBeanProperty argument : arguments) {
            MethodType type = MethodType.methodType(creator.getRawParameterType(argument.getCreatorIndex()))
                    .erase();
            Translation anew = unused -> absentValue(argument);
            boolean isNull = (!settable.containsKey(argument.getName()) || mayBeAbsent(argument))
                    && absentValue(argument) == null;
            handles.add(
                    isNull
                            ? MethodHandles.zero(type.returnType())
                            : MethodHandles.insertArguments(anew.handle(), 0, (Object) null)
                                    .asType(type));
        }
        return handles;
    }

    /** {@code nullIsAbsent} says that a null leaves the setter uncalled. */
    InstanceCreator.Slot slot(SettableBeanProperty property, BoundValue value, boolean nullIsAbsent)
            throws IllegalAccessException {
        NullValueProvider nulls = property.getNullValueProvider();
        Translation translation = value.translation();
        if (value.isNullable() && (!(nulls instanceof ValueDeserializer<?>) || refusesNull(property))) {
            translation =
                    read -> read == null ? nullValue(property) : Translation.applyIfAny(value.translation(), read);
        }
        boolean isArgument = property instanceof CreatorProperty;
        MethodHandle handle = isArgument
                ? MethodHandles.identity(creator.getRawParameterType(property.getCreatorIndex()))
                : unreflect(property.getMember().getMember());
        MethodType erased =
                isArgument ? handle.type().erase() : handle.type().erase().changeReturnType(void.class);
        handle = isArgument ? MethodHandles.identity(erased.returnType()) : handle.asType(erased);
        int last = erased.parameterCount() - 1;
        if (translation != null) {
            handle = MethodHandles.filterArguments(
                    handle.asType(erased.changeParameterType(last, Object.class)), last, translation.handle());
        }
        if (!isArgument && value.isNullable() && (nullIsAbsent || NullsConstantProvider.isSkipper(nulls))) {
            handle = MethodHandles.guardWithTest(
                    MethodHandles.dropArguments(isNull(), 0, Object.class), MethodHandles.empty(handle.type()), handle);
        }
        return new InstanceCreator.Slot(
                isArgument ? property.getCreatorIndex() : -1, handle, isArgument && translation == null);
    }

    /** What {@code @JsonSetter(nulls = ...)} makes of a null. */
    private @Nullable Object nullValue(SettableBeanProperty property) {
        try {
            return allowed(property, property.getNullValueProvider().getNullValue(view.reading()));
        } catch (JacksonException refused) {
            throw Fault.malformed("a value", "null");
        }
    }

    private static MethodHandle isNull() throws IllegalAccessException {
        try {
            return MethodHandles.lookup()
                    .findStatic(Objects.class, "isNull", MethodType.methodType(boolean.class, Object.class));
        } catch (NoSuchMethodException ex) {
            throw new IllegalStateException(ex);
        }
    }

    private static MethodHandle unreflect(Member member) throws IllegalAccessException {
        ((AccessibleObject) member).trySetAccessible();
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle handle = member instanceof Field field
                ? lookup.unreflectSetter(field)
                : member instanceof Method method
                        ? lookup.unreflect(method)
                        : lookup.unreflectConstructor((Constructor<?>) member);
        return handle.asFixedArity();
    }
}
