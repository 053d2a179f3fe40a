package dev.avrohttp.internal.marked;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.Nulls;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.jdk.EnumSetDeserializer;
import tools.jackson.databind.introspect.Annotated;

/**
 * Binds arrays, collections, maps and optionals in one direction. The codec writes any collection or map, and reads lists
 * and linked maps, so those need a translation only if their items do.
 */
final class CollectionBinder {

    private final MapperView view;
    private final boolean reading;
    private final BiFunction<JavaType, PropertyContext, BoundValue> values;

    CollectionBinder(MapperView view, boolean reading, BiFunction<JavaType, PropertyContext, BoundValue> values) {
        this.view = view;
        this.reading = reading;
        this.values = values;
    }

    /** Returns null for a type that is no container. */
    @Nullable
    BoundValue find(JavaType type, PropertyContext context) {
        Class<?> raw = type.getRawClass();
        boolean optional = List.of(Optional.class, OptionalInt.class, OptionalLong.class, OptionalDouble.class)
                .contains(raw);
        if (!optional
                && !type.isArrayType()
                && !type.isTypeOrSubTypeOf(Collection.class)
                && !type.isTypeOrSubTypeOf(Map.class)) {
            return null;
        }
        view.requireStandard(type, context, reading);
        return optional ? optional(type, context) : type.isMapLikeType() ? map(type, context) : array(type, context);
    }

    private BoundValue optional(JavaType type, PropertyContext context) {
        Class<?> raw = type.getRawClass();
        JavaType content = raw == Optional.class
                ? type.getContentType()
                : view.mapper()
                        .constructType(
                                raw == OptionalInt.class
                                        ? int.class
                                        : raw == OptionalLong.class ? long.class : double.class);
        if (content.isReferenceType()) {
            throw context.unsupported("is an Optional of an Optional", "Use one Optional");
        }
        BoundValue held = values.apply(content, context.held()).orNull();
        return new BoundValue(
                held.binding(),
                reading
                        ? Translation.chain(held.translation(), wrapping(raw))
                        : Translation.chain(CollectionBinder::unwrap, held.translation()),
                held.footprint() + 24);
    }

    private static Translation wrapping(Class<?> optional) {
        if (optional == OptionalInt.class) {
            return value -> value == null ? OptionalInt.empty() : OptionalInt.of((Integer) value);
        }
        if (optional == OptionalLong.class) {
            return value -> value == null ? OptionalLong.empty() : OptionalLong.of((Long) value);
        }
        return optional == OptionalDouble.class
                ? value -> value == null ? OptionalDouble.empty() : OptionalDouble.of((Double) value)
                : Optional::ofNullable;
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.orElse(null);
        }
        if (value instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (value instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        return value instanceof OptionalDouble number && number.isPresent() ? number.getAsDouble() : null;
    }

    private BoundValue array(JavaType type, PropertyContext context) {
        BoundValue item = content(type, context);
        Translation each = item.translation();
        Class<?> raw = type.getRawClass();
        Translation whole;
        int footprint = item.footprint();
        if (!reading) {
            if (!type.isArrayType()
                    && view.isEnabled("APPLY_JSON_INCLUDE_FOR_CONTAINERS")
                    && contentInclusion(type, context) != JsonInclude.Include.ALWAYS) {
                throw context.unsupported(
                        "has items that its @JsonInclude leaves out", "Remove the rule for its content");
            }
            whole = Translation.chain(
                    type.isArrayType() ? Translation.of(Object.class, CollectionBinder::asList) : null,
                    each == null ? null : copying(ArrayList::new, each));
        } else if (type.isArrayType()) {
            whole = Translation.chain(
                    each == null ? null : copying(ArrayList::new, each),
                    Translation.of(List.class, items -> toArray(items, raw.getComponentType())));
        } else if (raw.isAssignableFrom(List.class)) {
            whole = each == null ? null : copying(ArrayList::new, each);
        } else {
            whole = copying(
                    (Object) view.deserializer(type, context.property()) instanceof EnumSetDeserializer
                            ? () -> noneOf(type.getContentType().getRawClass())
                            : factory(type, context),
                    each);
            footprint += Footprint.MAP_ENTRY;
        }
        return new BoundValue(
                new ArrayBinding(Schema.createArray(item.binding().schema()), item.binding(), footprint),
                whole,
                whole == null ? 0 : 2 * Footprint.MAP_ENTRY);
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static Object noneOf(Class<?> constants) {
        return EnumSet.noneOf((Class) constants);
    }

    private static List<?> asList(Object array) {
        if (array instanceof Object[] objects) {
            return Arrays.asList(objects);
        }
        return new AbstractList<Object>() {
            @Override
            public Object get(int index) {
                // Reflection takes several times as long.
                if (array instanceof double[] doubles) {
                    return doubles[index];
                }
                if (array instanceof float[] floats) {
                    return floats[index];
                }
                return array instanceof long[] longs
                        ? (Object) longs[index]
                        : array instanceof int[] ints ? (Object) ints[index] : Array.get(array, index);
            }

            @Override
            public int size() {
                return Array.getLength(array);
            }
        };
    }

    private static Object toArray(List<?> items, Class<?> component) {
        Object array = Array.newInstance(component, items.size());
        if (array instanceof Object[] objects) {
            return items.toArray(objects);
        }
        for (int i = 0; i < items.size(); i++) {
            if (array instanceof double[] doubles) {
                doubles[i] = (Double) items.get(i);
            } else if (array instanceof float[] floats) {
                floats[i] = (Float) items.get(i);
            } else if (array instanceof long[] longs) {
                longs[i] = (Long) items.get(i);
            } else if (array instanceof int[] ints) {
                ints[i] = (Integer) items.get(i);
            } else {
                Array.set(array, i, items.get(i));
            }
        }
        return array;
    }

    @SuppressWarnings("unchecked")
    private static Translation copying(Supplier<?> factory, @Nullable Translation each) {
        return Translation.of(Collection.class, items -> {
            Collection<@Nullable Object> copy = (Collection<@Nullable Object>) factory.get();
            int index = 0;
            try {
                for (Object item : items) {
                    copy.add(Translation.applyIfAny(each, item));
                    index++;
                }
            } catch (Fault fault) {
                throw fault.inItem(index);
            }
            return copy;
        });
    }

    /** Makes the class of collection or map that the mapper would. */
    private Supplier<?> factory(JavaType type, PropertyContext context) {
        if (view.deserializer(type, context.property()) instanceof ValueInstantiator.Gettable source
                && source.getValueInstantiator() != null
                && source.getValueInstantiator().canCreateUsingDefault()
                && !source.getValueInstantiator().canCreateUsingDelegate()
                && !source.getValueInstantiator().canCreateUsingArrayDelegate()) {
            ValueInstantiator instantiator = source.getValueInstantiator();
            return () -> instantiator.createUsingDefault(view.reading());
        }
        throw context.unsupported(
                "is a " + type.getRawClass().getName() + ", which has no constructor without arguments",
                "Declare it as a List, a Set or a Map");
    }

    private BoundValue map(JavaType type, PropertyContext context) {
        if (!type.getKeyType().hasRawClass(String.class)) {
            throw context.unsupported(
                    "is a map whose keys are of "
                            + type.getKeyType().getRawClass().getName(),
                    "Use String keys, or a list of records");
        }
        requireEveryKey(type, context);
        BoundValue value = content(type, context);
        Translation each = value.translation();
        Predicate<@Nullable Object> omitted = reading ? null : omission(type, context);
        boolean linked = !reading || type.getRawClass().isAssignableFrom(LinkedHashMap.class);
        Translation whole = linked && each == null && omitted == null
                ? null
                : copyingEntries(
                        linked ? LinkedHashMap::new : factory(type, context),
                        each,
                        omitted == null ? entry -> false : omitted);
        return new BoundValue(
                new MapBinding(
                        Schema.createMap(value.binding().schema()),
                        Scalars.plain(Schema.Type.STRING, String.class),
                        value.binding(),
                        value.footprint()),
                whole,
                0);
    }

    @SuppressWarnings("unchecked")
    private static Translation copyingEntries(
            Supplier<?> factory, @Nullable Translation each, Predicate<@Nullable Object> omitted) {
        return Translation.of(Map.class, entries -> {
            Map<Object, @Nullable Object> copy = (Map<Object, @Nullable Object>) factory.get();
            ((Map<Object, @Nullable Object>) entries).forEach((key, value) -> {
                try {
                    if (!omitted.test(value)) {
                        copy.put(key, Translation.applyIfAny(each, value));
                    }
                } catch (Fault fault) {
                    throw fault.inEntry(key);
                }
            });
            return copy;
        });
    }

    /** On a map, the annotations that hide properties hide keys. */
    private void requireEveryKey(JavaType type, PropertyContext context) {
        SerializationConfig config = view.mapper().serializationConfig();
        AnnotationIntrospector finder = config.getAnnotationIntrospector();
        List<Annotated> declarations = new ArrayList<>(List.of(view.writing().introspectClassAnnotations(type)));
        if (context.property() != null) {
            declarations.add(context.property().getMember());
        }
        for (Annotated declaration : declarations) {
            if (!finder.findPropertyIgnoralByName(config, declaration)
                            .getIgnored()
                            .isEmpty()
                    || finder.findPropertyInclusionByName(config, declaration).getIncluded() != null
                    || finder.findFilterId(config, declaration) != null) {
                throw context.unsupported("is a map with keys that JSON hides", "Remove those keys in its getter");
            }
        }
        Object keys = reading
                ? view.reading().findKeyDeserializer(type.getKeyType(), context.property())
                : view.writing().findKeySerializer(type.getKeyType(), context.property());
        if (!MapperView.isStandard(keys)) {
            throw MapperView.custom(keys, context.path());
        }
    }

    /** Returns which of a map's values JSON leaves out with their keys, or null if it keeps all. */
    private @Nullable Predicate<@Nullable Object> omission(JavaType type, PropertyContext context) {
        JsonInclude.Include inclusion = contentInclusion(type, context);
        if (inclusion == JsonInclude.Include.CUSTOM) {
            throw context.unsupported("has a filter in its @JsonInclude", "Remove the filter");
        }
        JavaType content = type.getContentType();
        if (inclusion == JsonInclude.Include.NON_DEFAULT) {
            Object omitted = view.defaultValue(content);
            if (!JsonInclude.Include.NON_EMPTY.equals(omitted)) {
                return value -> value == null || value.equals(omitted);
            }
        } else if (inclusion != JsonInclude.Include.NON_EMPTY
                && !(inclusion == JsonInclude.Include.NON_ABSENT && content.isReferenceType())) {
            return inclusion == JsonInclude.Include.ALWAYS ? null : Objects::isNull;
        }
        ValueSerializer<Object> serializer = view.serializer(content, context.property());
        return value -> value == null || serializer.isEmpty(view.writing(), value);
    }

    /** The property's own rule goes before that of the content's class, and that before the mapper's. */
    private JsonInclude.Include contentInclusion(JavaType type, PropertyContext context) {
        SerializationConfig config = view.mapper().serializationConfig();
        JsonInclude.Value own = context.property() == null
                ? null
                : context.property().findPropertyInclusion(config, type.getRawClass());
        JsonInclude.Value ofContent =
                config.getDefaultPropertyInclusion(type.getContentType().getRawClass(), null);
        JsonInclude.Value ofClass = config.getAnnotationIntrospector()
                .findPropertyInclusion(config, view.writing().introspectClassAnnotations(type));
        return Stream.of(
                        own == null ? null : own.getContentInclusion(),
                        ofContent == null ? null : ofContent.getValueInclusion(),
                        ofClass == null ? null : ofClass.getContentInclusion(),
                        config.getDefaultPropertyInclusion(type.isMapLikeType() ? Map.class : type.getRawClass())
                                .getContentInclusion())
                .filter(rule -> rule != null && rule != JsonInclude.Include.USE_DEFAULTS)
                .findFirst()
                .orElse(JsonInclude.Include.ALWAYS);
    }

    private BoundValue content(JavaType type, PropertyContext context) {
        BoundValue content = values.apply(type.getContentType(), context.item());
        Nulls rule = !reading || context.property() == null
                ? null
                : context.property().getMetadata().getContentNulls();
        if (rule == Nulls.SKIP || rule == Nulls.AS_EMPTY) {
            throw context.unsupported("has a @JsonSetter that changes the nulls within it", "Remove its contentNulls");
        }
        if (rule != Nulls.FAIL) {
            return content;
        }
        return new BoundValue(
                content.binding(),
                Translation.chain(
                        item -> {
                            if (item == null) {
                                throw Fault.malformed("a value", "null");
                            }
                            return item;
                        },
                        content.translation()),
                content.footprint());
    }
}
