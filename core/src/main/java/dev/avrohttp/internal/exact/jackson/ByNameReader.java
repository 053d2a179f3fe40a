package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.cfg.PackageVersion;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableAnyProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedMethod;

/**
 * Reads a bean by looking up each name as it comes, as Jackson does, and has Jackson's own parts set the values. That is for a bean whose data is
 * a map, and for one that has both a creator and an any-setter.
 */
final class ByNameReader {

    private final ReadPlan plan;
    private final BeanProperties properties;
    private final ValueInstantiator instantiator;
    private final int footprint;
    private final @Nullable AnnotatedMethod build;
    private final Map<Key, ValueReader> readers = new ConcurrentHashMap<>();

    private record Key(@Nullable Object property, Shape shape) {}

    private ByNameReader(ReadPlan plan, BeanProperties properties) {
        this.plan = plan;
        this.properties = properties;
        this.instantiator = properties.bean.getValueInstantiator();
        this.build = properties.builds ? JacksonInternals.find(properties.bean, "_buildMethod") : null;
        this.footprint = ClassFootprint.of(properties.bean.handledType());
    }

    /** Returns null for a bean that is not made in a plain way. {@link CreatorReader#supports} has the reasons for a creator. */
    static @Nullable ByNameReader of(ReadPlan plan, BeanProperties properties) {
        boolean made = properties.creator == null
                || (CreatorReader.isPlain(properties.creator)
                        && properties.bean.getValueInstantiator().getWithArgsCreator() instanceof AnnotatedConstructor
                        && PackageVersion.VERSION.getMinorVersion() > 0);
        return made && properties.hasPlainAnySetter(plan.mapper) && !MapperSettings.haveProblemHandlers(plan.mapper)
                ? new ByNameReader(plan, properties)
                : null;
    }

    /** Reads a map. {@code hidden} is the position of a type id that the bean does not see. */
    @Nullable
    Object read(Shape.Entries shape, int hidden, ExactInput in) throws Throwable {
        in.enter();
        in.allocate(footprint);
        Object holder = begin(in.context());
        int position = 0;
        int each = Footprint.MAP_ENTRY + Footprint.STRING + CollectionReaders.footprint(Scalar.STRING);
        for (int count = in.readBlock(2, each); count > 0; count = in.readBlock(2, each)) {
            for (int i = 0; i < count; i++) {
                String name = in.readName();
                if (position++ == hidden) {
                    in.skip(shape.value());
                } else {
                    holder = set(holder, properties.match(name, shape.value()), in);
                }
            }
        }
        in.depth++;
        return end(holder, in.context());
    }

    /** Reads the properties of a record. */
    @Nullable
    Object read(List<BeanProperties.Match> matches, ExactInput in) throws Throwable {
        Object holder = begin(in.context());
        for (BeanProperties.Match match : matches) {
            in.allocate(Footprint.MAP_ENTRY);
            holder = set(holder, match, in);
        }
        return end(holder, in.context());
    }

    /** Returns the bean, its builder, or the buffer of its creator's arguments. */
    private Object begin(DeserializationContext context) {
        PropertyBasedCreator creator = properties.creator;
        if (creator == null) {
            return instantiator.createUsingDefault(context);
        }
        return properties.further == null
                ? creator.startBuilding(null, context, null)
                : creator.startBuildingWithAnySetter(null, context, null, properties.further);
    }

    private Object set(Object holder, BeanProperties.@Nullable Match match, ExactInput in) throws Throwable {
        if (match == null) {
            throw JsonReason.CONTEXT.exception();
        }
        SettableBeanProperty property = match.property();
        SettableAnyProperty further = match.isFurther() ? properties.further : null;
        if (further != null) {
            setFurther(holder, further, match.name(), value(further, match.shape(), in), in.context());
            return holder;
        }
        if (property == null) {
            value(null, match.shape(), in);
            return holder;
        }
        Object value = value(property, match.shape(), in);
        return BeanReaders.isNone(value) ? holder : setProperty(holder, property, value, in.context());
    }

    /** With no property, it passes over the value. */
    private @Nullable Object value(@Nullable Object property, Shape shape, ExactInput in) throws Throwable {
        Key key = new Key(property, shape);
        ValueReader reader = readers.get(key);
        if (reader == null) {
            reader = plan(property, shape);
            readers.put(key, reader);
            plan.grow(1);
        }
        return reader.read(in);
    }

    private ValueReader plan(@Nullable Object property, Shape shape) {
        if (property instanceof SettableAnyProperty further) {
            return plan.reader(shape, ReadSite.of(further));
        }
        return property == null
                ? SkippingReaders.of(plan, shape)
                : plan.reader(shape, ReadSite.of((SettableBeanProperty) property));
    }

    private void setFurther(
            Object holder,
            SettableAnyProperty further,
            String name,
            @Nullable Object value,
            DeserializationContext context) {
        if (BeanReaders.isNone(value)) {
            return;
        }
        if (properties.creator == null) {
            further.set(context, holder, name, value);
        } else if (further.isFieldType() || further.isSetterType()) {
            ((PropertyValueBuffer) holder).bufferAnyProperty(further, name, value);
        } else {
            ((PropertyValueBuffer) holder).bufferAnyParameterProperty(further, name, value);
        }
    }

    private Object setProperty(
            Object holder, SettableBeanProperty property, @Nullable Object value, DeserializationContext context) {
        if (properties.builds) {
            return property.setAndReturn(context, holder, value);
        }
        if (properties.creator == null) {
            property.set(context, holder, value);
        } else if (property instanceof CreatorProperty) {
            // What an argument that comes twice does depends on Jackson's version.
            if (((PropertyValueBuffer) holder).hasParameter(property)) {
                throw JsonReason.CONTEXT.exception();
            }
            ((PropertyValueBuffer) holder).assignParameter(property, value);
        } else {
            ((PropertyValueBuffer) holder).bufferProperty(property, value);
        }
        return holder;
    }

    private @Nullable Object end(Object holder, DeserializationContext context) throws Exception {
        if (properties.creator != null) {
            return properties.creator.build(context, (PropertyValueBuffer) holder);
        }

        return build == null ? holder : build.callOn(holder);
    }
}
