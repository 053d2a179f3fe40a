package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.jsontype.TypeDeserializer;

/**
 * Finds the properties of a schema that a mapper's deserializers read. It follows only those that it knows to pass over what they do not
 * name. Whatever reaches any other is read whole.
 */
final class FieldSearch {
    private static final String NO_SUCH_ID = "no such\u0000id";

    /** These refuse an object, whichever properties it has. */
    private static final String[] SCALARS = {
        "StringDeserializer",
        "BooleanDeserializer",
        "IntegerDeserializer",
        "LongDeserializer",
        "DoubleDeserializer",
        "BigDecimalDeserializer",
        "EnumDeserializer",
        "UUIDDeserializer",
        "InstantDeserializer",
        "LocalDateDeserializer",
        "LocalDateTimeDeserializer"
    };

    private final ObjectMapper mapper;
    private final ExactSchema schema;
    private final BitSet read = new BitSet();
    private final Set<Visit> visited = new HashSet<>();

    /** A peer's records may refer to each other in a chain of any length, so they are not followed by recursion. */
    private final Deque<Visit> pending = new ArrayDeque<>();

    /** Follows the readers that only the data can confirm. They keep their fields, but nothing is missing for them. */
    private final Deque<Runnable> guesses = new ArrayDeque<>();

    private final Set<Map.Entry<Shape, BeanDeserializerBase>> guessed = new HashSet<>();
    private final Set<String> expected = new TreeSet<>();
    private final Set<String> sent = new HashSet<>();

    /** An object, and what reads it. With no site, all of it is read. */
    private record Visit(Shape.Members object, @Nullable ReadSite site) {}

    FieldSearch(ObjectMapper mapper, ExactSchema schema) {
        this.mapper = mapper;
        this.schema = schema;
    }

    FieldUse from(ReadSite root) {
        value(schema.shape(), root);
        visitPending();
        List<String> missing =
                expected.stream().filter(name -> !sent.contains(name)).toList();
        while (!guesses.isEmpty()) {
            guesses.remove().run();
            visitPending();
        }
        return new FieldUse(new FieldMask(schema.fields(), read), missing);
    }

    private void visitPending() {
        while (!pending.isEmpty()) {
            Visit next = pending.remove();
            object(next.object(), next.site());
        }
    }

    private void value(Shape shape, @Nullable ReadSite site) {
        ReadSite referred = site == null || site.types() != null ? null : ReadSite.referredBy(site.deserializer());
        if (referred != null) {
            value(shape, referred);
        } else if (shape instanceof Shape.Choice choice) {
            choice.branches().forEach(branch -> value(branch, site));
        } else if (shape instanceof Shape.Items items) {
            value(items.item(), contents(shape, site));
        } else if (shape instanceof Shape.Entries entries) {
            entries(entries, site);
        } else if (shape instanceof Shape.Members object && visited.add(new Visit(object, site))) {
            pending.add(new Visit(object, site));
        }
    }

    /** A class may read an object with any names, such as an envelope that was a map. Any of its properties may then get any of the values. */
    private void entries(Shape.Entries entries, @Nullable ReadSite site) {
        BeanProperties properties =
                site == null || site.types() != null ? null : BeanProperties.of(mapper, site.deserializer());
        List<ReadSite> sites = properties == null || mindsOtherNames(properties) ? null : properties.sites();
        sent.addAll(expectedBy(properties));
        if (properties == null || sites == null) {
            value(entries.value(), contents(entries, site));
        } else if (guessed.add(Map.entry(entries, properties.bean))) {
            sites.stream()
                    .filter(property ->
                            property.types() != null || !JacksonInternals.is(property.deserializer(), SCALARS))
                    .forEach(property -> guesses.add(() -> value(entries.value(), property)));
        }
    }

    private @Nullable ReadSite contents(Shape container, @Nullable ReadSite site) {
        return site == null || site.types() != null
                ? null
                : CollectionReaders.contents(mapper, container, site.deserializer());
    }

    private void object(Shape.Members object, @Nullable ReadSite site) {
        if (site != null && site.types() != null) {
            subtypes(object, site, site.types());
        } else if (site != null && BeanProperties.isBean(site.deserializer())) {
            bean(object, site.deserializer());
        } else {
            keepAll(object, contents(object, site));
        }
    }

    private void keepAll(Shape.Members object, @Nullable ReadSite values) {
        for (int position = 0; position < object.all().size(); position++) {
            keep(object, position, values);
        }
    }

    private void keep(Shape.Members object, int position, @Nullable ReadSite site) {
        read.set(schema.firstField(object) + position);
        value(object.all().get(position).shape(), site);
    }

    private void bean(Shape.Members object, ValueDeserializer<?> deserializer) {
        BeanProperties properties = BeanProperties.of(mapper, deserializer);
        if (properties == null) {
            keepAll(object, null);
            return;
        }
        expected.addAll(expectedBy(properties));
        for (int position = 0; position < object.all().size(); position++) {
            Shape.Member member = object.all().get(position);
            BeanProperties.Match match = properties.match(member.name(), member.shape());
            SettableBeanProperty property = match == null ? null : match.property();
            sent.add(nameOf(properties, property == null ? member.name() : property.getName()));
            if (match == null || property != null || mindsOtherNames(properties)) {
                keep(object, position, property == null ? null : ReadSite.of(property));
            }
        }
    }

    /** A factory may return a subclass, which Jackson then gives the other properties. */
    private static boolean mindsOtherNames(BeanProperties properties) {
        return properties.further != null
                || (properties.creator != null
                        && !(properties.bean.getValueInstantiator().getWithArgsCreator()
                                instanceof AnnotatedConstructor));
    }

    private static List<String> expectedBy(@Nullable BeanProperties properties) {
        return properties == null
                ? List.of()
                : properties.expected().map(name -> nameOf(properties, name)).toList();
    }

    private static String nameOf(BeanProperties owner, String property) {
        Class<?> type = owner.builds
                ? JacksonInternals.<JavaType>get(owner.bean, "_targetType").getRawClass()
                : owner.bean.handledType();
        return type.getSimpleName() + "." + property;
    }

    /** Only ids that are names are followed, so no class is loaded for a peer's schema. */
    private void subtypes(Shape.Members object, ReadSite site, TypeDeserializer types) {
        boolean named = SubtypeReader.hasIdProperty(site)
                && JacksonInternals.is(types.getTypeIdResolver(), "TypeNameIdResolver", "SimpleNameIdResolver");
        List<Shape.Member> ids = object.all().stream()
                .filter(member -> named && member.name().equalsIgnoreCase(types.getPropertyName()))
                .toList();
        if (ids.size() != 1 || !ids.get(0).name().equals(types.getPropertyName())) {
            keepAll(object, null);
            return;
        }
        keep(object, object.all().indexOf(ids.get(0)), null);
        try {
            if (ids.get(0).shape() instanceof Shape.Symbols id && id.texts().size() == 1) {
                bean(object, subtype(types, id.texts().get(0)));
            } else {
                anySubtype(site, types).forEach(subtype -> guesses.add(() -> bean(object, subtype)));
            }
        } catch (RuntimeException unknownId) {
            keepAll(object, null);
        }
    }

    /** Where the id is a property like any other, only the data shows the class. An id that is unknown, or absent, may have one too. */
    private List<ValueDeserializer<?>> anySubtype(ReadSite site, TypeDeserializer types) {
        Map<String, ?> names = JacksonInternals.get(types.getTypeIdResolver(), "_idToType");
        List<ValueDeserializer<?>> all = new ArrayList<>();
        names.keySet().forEach(id -> all.add(subtype(types, id)));
        if (types.getDefaultImpl() != null) {
            all.add(subtype(types, NO_SUCH_ID));
        }
        if (BeanProperties.isBean(site.deserializer())) {
            all.add(site.deserializer());
        }
        return all;
    }

    private ValueDeserializer<?> subtype(TypeDeserializer types, String id) {
        return SubtypeReader.deserializerFor(types, id, mapper._deserializationContext());
    }
}
