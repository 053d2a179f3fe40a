package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableAnyProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.BuilderBasedDeserializer;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.util.IgnorePropertiesUtil;

/** Says what Jackson's deserializer of a bean does with each name. */
final class BeanProperties {

    final BeanDeserializerBase bean;
    final @Nullable PropertyBasedCreator creator;
    final boolean builds;

    /** Takes the names that no property has. */
    final @Nullable SettableAnyProperty further;

    private final PropertyNameMatcher names;
    private final SettableBeanProperty[] byIndex;
    private final Set<SettableBeanProperty> plain;
    private final @Nullable Set<String> ignorable;
    private final @Nullable Set<String> includable;
    private final boolean passesIgnored;
    private final boolean passesUnknown;

    /**
     * A property of the data.
     *
     * @param property none where Jackson passes over it, or gives it to the any-setter
     */
    record Match(String name, Shape shape, @Nullable SettableBeanProperty property, boolean isFurther) {}

    private BeanProperties(ObjectMapper mapper, BeanDeserializerBase bean) {
        this.bean = bean;
        this.creator = JacksonInternals.find(bean, "_propertyBasedCreator");
        this.builds = bean instanceof BuilderBasedDeserializer;
        this.further = JacksonInternals.find(bean, "_anySetter");
        this.names = JacksonInternals.get(bean, builds ? "_propertyNameMatcher" : "_propNameMatcher");
        this.byIndex = Stream.of(JacksonInternals.<SettableBeanProperty[]>get(
                        bean, builds ? "_propertiesByIndex" : "_propsByIndex"))
                .map(property -> property == null ? null : JacksonModules.plain(property))
                .toArray(SettableBeanProperty[]::new);
        this.plain = all().filter(property -> JacksonInternals.is(property, "CreatorProperty", "MethodProperty"))
                .collect(Collectors.toSet());
        this.ignorable = JacksonInternals.find(bean, "_ignorableProps");
        this.includable = JacksonInternals.find(bean, "_includableProps");
        this.passesIgnored = !mapper.isEnabled(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES);
        this.passesUnknown = !JacksonInternals.lacks(bean, "_ignoreAllUnknown")
                || !(mapper.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                        || MapperSettings.haveProblemHandlers(mapper));
    }

    private Stream<SettableBeanProperty> all() {
        return Stream.concat(Stream.of(byIndex), creator == null ? Stream.empty() : creator.properties().stream());
    }

    static boolean isBean(Object deserializer) {
        return JacksonModules.readsBeans(deserializer) || JacksonInternals.is(deserializer, "BuilderBasedDeserializer");
    }

    /** Returns null unless it reads a bean that is made in a plain way. */
    static @Nullable BeanProperties of(ObjectMapper mapper, ValueDeserializer<?> deserializer) {
        if (!isBean(deserializer)) {
            return null;
        }
        BeanDeserializerBase bean = (BeanDeserializerBase) deserializer;
        BeanProperties properties = new BeanProperties(mapper, bean);
        boolean made =
                properties.creator == null ? JacksonInternals.lacks(bean, "_nonStandardCreation") : !properties.builds;
        return made
                        && JacksonInternals.lacks(
                                bean,
                                "_delegateDeserializer",
                                "_arrayDelegateDeserializer",
                                "_injectables",
                                "_unwrappedPropertyHandler",
                                "_externalTypeIdHandler",
                                "_objectIdReader")
                ? properties
                : null;
    }

    /** Whether the any-setter, if there is one, takes each name as it is, and a value as any property would. */
    boolean hasPlainAnySetter(ObjectMapper mapper) {
        if (further == null) {
            return true;
        }
        Object keys = JacksonInternals.find(further, "_keyDeserializer");
        return JacksonInternals.is(further, "MethodAnyProperty", "MapFieldAnyProperty", "MapParameterAnyProperty")
                && (keys == null
                        || (JacksonInternals.isJacksons(keys)
                                && keys.getClass().getSimpleName().equals("StringKD")))
                && ReadSite.of(further).deserializer().getObjectIdReader(mapper._deserializationContext()) == null;
    }

    /** Returns what reads each property, or null unless all are set in a plain way. */
    @Nullable
    List<ReadSite> sites() {
        return all().allMatch(plain::contains)
                ? plain.stream().map(ReadSite::of).toList()
                : null;
    }

    /** The names of the properties that the data can set. */
    Stream<String> expected() {
        return plain.stream()
                .filter(property -> !property.isIgnorable() && property.getInjectableValueId() == null)
                .map(SettableBeanProperty::getName)
                .filter(name -> !IgnorePropertiesUtil.shouldIgnore(name, ignorable, includable));
    }

    /** Returns null unless Jackson sets the name's value in a plain way, or says nothing of it. */
    @Nullable
    Match match(String name, Shape shape) {
        SettableBeanProperty argument = creator == null ? null : creator.findCreatorProperty(name);
        int index = argument == null ? names.matchName(name) : -1;
        SettableBeanProperty property = index < 0 ? argument : byIndex[index];
        boolean ignored = IgnorePropertiesUtil.shouldIgnore(name, ignorable, includable);
        if (property != null) {
            // The bean's own list has the creator's arguments too, even one that is ignored. Only the creator says
            // which a name may set.
            return !ignored && plain.contains(property) && (argument != null) == (property instanceof CreatorProperty)
                    ? new Match(name, shape, property, false)
                    : null;
        }
        if (!ignored && further != null) {
            return new Match(name, shape, null, true);
        }
        return (ignored ? passesIgnored : passesUnknown) ? new Match(name, shape, null, false) : null;
    }
}
