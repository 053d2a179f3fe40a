package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.jdk.MapSerializer;
import tools.jackson.databind.ser.std.StdSerializer;

/**
 * Writes a bean with an any-getter. While that has no entries, the bean is a record like any other. With entries it is a map, of its own properties
 * and the further ones. A place gets that map once it has met such a bean, so that most schemas do without.
 *
 * @param isLearned whether the plan has known that such a bean comes here
 */
record OpenBeanWriter(
        List<BeanPropertyWriter> properties,
        Accessor getter,
        MapSerializer entries,
        ValueWriter plain,
        WriteSite place,
        boolean isLearned,
        @Nullable AsMap asMap)
        implements ValueWriter {

    /** Returns null unless the any-getter is sure to give a map. {@code all} are the bean's properties, with the any-getter among them. */
    static @Nullable ValueWriter of(
            WritePlan plan,
            WriteSite place,
            BeanPlans.Key bean,
            List<BeanPropertyWriter> all,
            AnyGetterWriter further,
            ValueWriter plain) {
        // Jackson 3.3 has renamed the field.
        AnnotatedMember getter =
                JacksonInternals.get(further, JacksonInternals.has(further, "_anyGetter") ? "_anyGetter" : "_accessor");
        if (!Map.class.isAssignableFrom(getter.getRawType())) {
            return null;
        }
        MapSerializer entries = JacksonInternals.get(further, "_mapSerializer");
        boolean learned = plan.hasLearned(place.key.inside(SiteKey.OPEN), bean.type());
        AsMap asMap = learned ? AsMap.of(plan, place, bean, entries, all.indexOf(further)) : null;
        return new OpenBeanWriter(all, Accessor.of(getter, further.getName()), entries, plain, place, learned, asMap);
    }

    @Override
    public void write(ExactOutput out, Object bean) throws Throwable {
        Map<?, ?> further = (Map<?, ?>) getter.get(out, bean);
        if (further == null || further.isEmpty()) {
            plain.write(out, bean);
        } else if (asMap == null || !asMap.write(out, bean, further)) {
            writeLeaf(out, bean, further);
        }
    }

    private void writeLeaf(ExactOutput out, Object bean, Map<?, ?> further) {
        out.writeLeaf(bean, new WithEntries(this, further), place.types, place);
        if (!isLearned && out.learned.addClass(place.key.inside(SiteKey.OPEN), bean.getClass())) {
            out.learned.addContents(place.key, List.of(further));
            out.hasNewClass = true;
        }
    }

    /** The type id comes first, and the further entries stand between two lists of properties. */
    private record AsMap(
            int branch,
            List<String> typeId,
            int text,
            List<PropertyWriter> before,
            MapEntries entries,
            List<PropertyWriter> after) {

        static @Nullable AsMap of(
                WritePlan plan, WriteSite place, BeanPlans.Key bean, MapSerializer further, int position) {
            MapEntries entries = JacksonInternals.isKnown(further) ? MapEntries.of(plan, place, further) : null;
            int text = entries == null ? Union.LEAF : place.union.values().branch(Scalar.STRING);
            if (entries == null || text == Union.LEAF) {
                return null;
            }
            Union values = place.union.values();
            List<PropertyWriter> own = new ArrayList<>();
            for (BeanPropertyWriter property : bean.properties()) {
                SiteKey key = place.key.inside(List.of(bean.type(), PropertyWriter.stepOf(property)));
                PropertyWriter writer = PropertyWriter.of(plan, bean.type(), property, values, key);
                place.adopt(writer.values().place());
                own.add(writer);
            }
            return new AsMap(
                    place.union.branch(new Shape.Entries(values.choice)),
                    bean.typeId(),
                    text,
                    List.copyOf(own.subList(0, position)),
                    entries,
                    List.copyOf(own.subList(position, own.size())));
        }

        /** Returns false, and has written nothing, if only Jackson knows the name of an entry. */
        boolean write(ExactOutput out, Object bean, Map<?, ?> further) throws Throwable {
            Collection<? extends Map.Entry<?, ?>> named = entries.named(out, further);
            if (named == null) {
                return false;
            }
            out.beginEntries(branch, bean);
            if (!typeId.isEmpty()) {
                out.beginEntry(typeId.get(0));
                out.writeInt(text);
                out.writeString(typeId.get(1));
            }
            writeAll(out, bean, before);
            entries.writeEach(out, named);
            writeAll(out, bean, after);
            out.endEntries();
            return true;
        }

        private static void writeAll(ExactOutput out, Object bean, List<PropertyWriter> properties) throws Throwable {
            for (PropertyWriter writer : properties) {
                String name = writer.property().getName();
                Object value;
                try {
                    value = writer.valueOf(out, bean);
                } catch (Throwable failure) {
                    out.failAt(name);
                    throw failure;
                }
                if (!PropertyWriter.isLeftOut(value)) {
                    out.beginEntry(name);
                    writer.write(out, value);
                }
            }
        }
    }

    /** Does what the bean's serializer does, but does not call the any-getter again. */
    private static final class WithEntries extends StdSerializer<Object> {
        private final OpenBeanWriter writer;
        private final Map<?, ?> further;

        WithEntries(OpenBeanWriter writer, Map<?, ?> further) {
            super(Object.class);
            this.writer = writer;
            this.further = further;
        }

        @Override
        public void serialize(Object bean, JsonGenerator generator, SerializationContext context) {
            generator.writeStartObject(bean);
            writeProperties(bean, generator, context);
            generator.writeEndObject();
        }

        @Override
        public void serializeWithType(
                Object bean, JsonGenerator generator, SerializationContext context, TypeSerializer types) {
            WritableTypeId id = types.typeId(bean, JsonToken.START_OBJECT);
            types.writeTypePrefix(generator, context, id);
            generator.assignCurrentValue(bean);
            writeProperties(bean, generator, context);
            types.writeTypeSuffix(generator, context, id);
        }

        private void writeProperties(Object bean, JsonGenerator generator, SerializationContext context) {
            for (BeanPropertyWriter property : writer.properties()) {
                try {
                    if (property instanceof AnyGetterWriter) {
                        writer.entries().serializeWithoutTypeInfo(further, generator, context);
                    } else {
                        property.serializeAsProperty(bean, generator, context);
                    }
                } catch (Exception ex) {
                    wrapAndThrow(context, ex, bean, property.getName());
                }
            }
        }
    }
}
