package dev.avrohttp.internal.marked;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.InstanceCreator;
import dev.avrohttp.internal.codec.binding.PropertyGetters;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.introspect.BeanPropertyDefinition;

/** Binds a Java record or a bean as an Avro record: of the properties that JSON shows, or of those that JSON can set. */
final class RecordBinder {

    private final MapperView view;
    private final SchemaNames names;
    private final SubclassCheck subclasses;
    private final boolean reading;
    private final BiFunction<JavaType, PropertyContext, BoundValue> values;

    /** By class and properties, since a property can hide some of those of the class that it holds. */
    private final Map<List<Object>, RecordBinding> bound = new HashMap<>();

    /** One class in one place. What the mapper does in the other direction is missing if no schema can honour it. */
    private record Bean(
            JavaType type,
            PropertyContext context,
            Map<String, WrittenProperty> written,
            @Nullable Instantiation instantiation) {

        @Nullable
        SettableBeanProperty settable(String name) {
            return instantiation == null ? null : instantiation.settable().get(name);
        }
    }

    RecordBinder(
            MapperView view,
            SchemaNames names,
            SubclassCheck subclasses,
            boolean reading,
            BiFunction<JavaType, PropertyContext, BoundValue> values) {
        this.view = view;
        this.names = names;
        this.subclasses = subclasses;
        this.reading = reading;
        this.values = values;
    }

    /** The subtypes of an abstract type do not show a deserializer that was registered for the type itself. */
    void requireNoCustomBase(JavaType type, PropertyContext context) {
        Object handler =
                reading ? view.deserializer(type, context.property()) : view.serializer(type, context.property());
        if (!handler.getClass().getName().startsWith("tools.jackson.databind.")
                || handler.getClass().getSimpleName().contains("Converting")) {
            throw MapperView.custom(handler, context.path());
        }
    }

    RecordBinding bind(JavaType type, PropertyContext context) {
        Map<String, WrittenProperty> written = attempt(!reading, () -> WrittenProperty.of(view, type, context));
        Bean bean = new Bean(
                type,
                context,
                written == null ? Map.of() : written,
                attempt(reading, () -> new Instantiation(view, type, context)));
        List<String> properties =
                ordered(bean, reading ? settableNames(bean) : bean.written().keySet());
        RecordBinding binding = bound.get(List.of(type, properties));
        if (binding == null) {
            SchemaNames.Name name = names.claim(type);
            binding = RecordBinding.ordinary(
                    name.withAliases(Schema.createRecord(name.name(), null, name.namespace(), false)),
                    type.getRawClass());
            bound.put(List.of(type, properties), binding);
            try {
                define(binding, bean, properties);
            } catch (IllegalAccessException ex) {
                throw context.unsupported(
                        "is a " + type.getRawClass().getName() + ", whose members cannot be reached",
                        "Open its package to Avro HTTP");
            }
        }
        return binding;
    }

    private static <T> @Nullable T attempt(boolean needed, Supplier<T> look) {
        try {
            return look.get();
        } catch (Unsupported | JacksonException ex) {
            if (needed) {
                throw ex;
            }
            return null;
        }
    }

    /** Jackson keeps a type id from the property of the same name, unless it is told to make it visible. */
    private Set<String> settableNames(Bean bean) {
        Set<String> settable = new HashSet<>(
                Objects.requireNonNull(bean.instantiation()).settable().keySet());
        JsonTypeInfo.Value info = Subtypes.typeInfo(view, bean.type(), bean.context());
        if (info != null
                && (info.getInclusionType() == JsonTypeInfo.As.PROPERTY
                        || info.getInclusionType() == JsonTypeInfo.As.EXISTING_PROPERTY)) {
            String id = info.getPropertyName();
            if (!info.getIdVisible()) {
                settable.remove(id);
            } else if (settable.contains(id) && info.getInclusionType() == JsonTypeInfo.As.PROPERTY) {
                throw new Unsupported(
                        bean.context().pathTo(id),
                        "is set from the type id",
                        "Use include = EXISTING_PROPERTY in @JsonTypeInfo");
            }
        }
        return settable;
    }

    /** Jackson's default order. The mapper's own may follow reflection, which differs between runs. */
    private List<String> ordered(Bean bean, Set<String> properties) {
        SerializationConfig config = view.mapper().serializationConfig();
        String[] annotated = config.getAnnotationIntrospector()
                .findSerializationPropertyOrder(config, view.writing().introspectClassAnnotations(bean.type()));
        List<String> first = annotated == null ? List.of() : List.of(annotated);
        return properties.stream()
                .sorted(Comparator.<String>comparingInt(
                                name -> first.contains(name) ? first.indexOf(name) : first.size())
                        .thenComparingInt(name -> bean.instantiation() == null
                                ? 0
                                : bean.instantiation().position(name))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    private void define(RecordBinding binding, Bean bean, List<String> properties) throws IllegalAccessException {
        Map<String, Field> holders = holders(bean.type());
        Map<String, FieldBinding> fields = new LinkedHashMap<>();
        List<MethodHandle> getters = new ArrayList<>();
        List<InstanceCreator.Slot> slots = new ArrayList<>();
        int footprint = size(bean.type().getRawClass());
        for (String name : properties) {
            WrittenProperty written = bean.written().get(name);
            SettableBeanProperty settable = bean.settable(name);
            BeanProperty property = Objects.requireNonNull(reading ? settable : written);
            PropertyContext context = bean.context().in(property, Nullness.of(property.getMember(), holders.get(name)));
            BoundValue value = values.apply(
                    property instanceof WrittenProperty own ? own.valueType() : property.getType(), context);
            if (property instanceof WrittenProperty own) {
                getters.add(getter(own, value));
            } else {
                slots.add(Objects.requireNonNull(bean.instantiation())
                        .slot((SettableBeanProperty) property, value, written != null && written.isOmittedWhenNull()));
                footprint += value.footprint() + (property.getType().isPrimitive() ? 0 : Footprint.of(value.binding()));
            }
            Schema.Field field = field(bean, name, value, property.getType().isPrimitive());
            if (fields.put(field.name(), new FieldBinding(field, value.binding(), false, null)) != null) {
                throw context.unsupported(
                        "has the Avro name " + field.name() + ", as another property has",
                        "Rename it with @JsonProperty");
            }
        }
        binding.schema()
                .setFields(fields.values().stream().map(FieldBinding::field).toList());
        Class<?> raw = bean.type().getRawClass();
        Instantiation instantiation = bean.instantiation();
        JavaType type = bean.type();
        binding.define(
                List.copyOf(fields.values()),
                reading && instantiation != null
                        ? new InstanceCreator(
                                raw,
                                instantiation.creator(),
                                instantiation.absent(),
                                slots,
                                instantiation.ignoresCase(),
                                footprint)
                        : new PropertyGetters(raw, alike(subclasses, type), List.copyOf(getters)));
    }

    /** It is static so that the binding does not hold on to this binder. */
    private static Predicate<Class<?>> alike(SubclassCheck subclasses, JavaType type) {
        return subclass -> subclasses.isWrittenAlike(type, subclass);
    }

    private MethodHandle getter(WrittenProperty property, BoundValue value) throws IllegalAccessException {
        MethodHandle getter = property.getter();
        Translation translation =
                Translation.chain(value.isNullable() ? property.omission(view) : null, value.translation());
        return translation == null
                ? getter.asType(getter.type().erase())
                : MethodHandles.filterReturnValue(getter.asType(MethodType.genericMethodType(1)), translation.handle());
    }

    /** A field has a default where JSON can do without the property, and its type has a value that stands for none. */
    private static Schema.Field field(Bean bean, String name, BoundValue value, boolean primitive) {
        SettableBeanProperty settable = bean.settable(name);
        Instantiation instantiation = bean.instantiation();
        Schema schema = value.binding().schema();
        boolean optional =
                (settable == null || instantiation == null) ? !primitive : instantiation.mayBeAbsent(settable);
        Object none =
                !optional ? null : value.isNullable() ? JsonProperties.NULL_VALUE : primitive ? zero(schema) : null;
        Schema.Field field = new Schema.Field(SchemaNames.legal(name), schema, null, none);
        if (settable != null && instantiation != null) {
            instantiation.aliases(settable).forEach(alias -> field.addAlias(SchemaNames.legal(alias)));
        }
        return field;
    }

    private static Object zero(Schema primitive) {
        return switch (primitive.getType()) {
            case BOOLEAN -> false;
            case LONG -> 0L;
            case FLOAT -> 0f;
            case DOUBLE -> 0d;
            case STRING -> "\0";
            default -> 0;
        };
    }

    /** The field behind each property. It may say that the property can be null where an accessor does not. */
    private Map<String, Field> holders(JavaType type) {
        Map<String, Field> byJavaName = new HashMap<>();
        instanceFields(type.getRawClass()).forEach(field -> byJavaName.putIfAbsent(field.getName(), field));
        Map<String, Field> holders = new HashMap<>();
        BeanDescription description = reading
                ? view.reading().introspectBeanDescription(type)
                : view.writing().introspectBeanDescription(type);
        for (BeanPropertyDefinition property : description.findProperties()) {
            holders.computeIfAbsent(property.getName(), name -> byJavaName.get(property.getInternalName()));
        }
        return holders;
    }

    private static int size(Class<?> type) {
        return 16
                + instanceFields(type).stream()
                        .mapToInt(field -> field.getType() == long.class || field.getType() == double.class ? 8 : 4)
                        .sum();
    }

    private static List<Field> instanceFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            Arrays.stream(owner.getDeclaredFields())
                    .filter(field -> !Modifier.isStatic(field.getModifiers()))
                    .forEach(fields::add);
        }
        return fields;
    }
}
