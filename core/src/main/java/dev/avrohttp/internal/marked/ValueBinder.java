package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

/** Binds a class and all that it reaches, for writing or for reading. */
final class ValueBinder {

    private final MapperView view;
    private final Scalars scalars;
    private final boolean reading;
    private final SchemaNames names = new SchemaNames();
    private final CollectionBinder collections;
    private final RecordBinder records;
    private final Map<Class<?>, Binding> named = new HashMap<>();

    ValueBinder(MapperView view, Scalars scalars, SubclassCheck subclasses, boolean reading) {
        this.view = view;
        this.scalars = scalars;
        this.reading = reading;
        this.collections = new CollectionBinder(view, reading, this::bind);
        this.records = new RecordBinder(view, names, subclasses, reading, this::bind);
    }

    Binding root(JavaType type) {
        return objects(type, PropertyContext.ROOT);
    }

    private BoundValue bind(JavaType type, PropertyContext context) {
        try {
            BoundValue value = present(type, context);
            return type.isPrimitive() || context.nullness().isNonNull() ? value : value.orNull();
        } catch (JacksonException ex) {
            throw context.unsupported(
                    "has a definition that Jackson refuses (" + ex.getOriginalMessage() + ")", "Mend that");
        }
    }

    private BoundValue present(JavaType type, PropertyContext context) {
        BoundValue scalar = scalars.find(type.getRawClass(), reading);
        if (scalar != null) {
            view.requireStandard(type, context, reading);
            return reading
                    ? scalar
                    : new BoundValue(
                            scalar.binding(),
                            Translation.chain(TimeFormats.cutting(view, type, context), scalar.translation()),
                            0);
        }
        BoundValue container = collections.find(type, context);
        return container != null ? container : BoundValue.of(objects(type, context));
    }

    /** A record or an enum, or a union of them. */
    private Binding objects(JavaType type, PropertyContext context) {
        Class<?> raw = type.getRawClass();
        if (raw == Object.class) {
            throw context.unsupported("is an Object, or has a type argument that is not known", "Declare its type");
        }
        if (!raw.isEnum()
                && !GeneratedClasses.isRecord(raw)
                && (raw.getName().matches("(java|tools\\.jackson)\\..*")
                        || type.isTypeOrSubTypeOf(GenericContainer.class))) {
            throw context.unsupported(
                    "is a " + raw.getName() + ", for which there is no Avro type",
                    "Use a record, or a type such as String or BigDecimal");
        }
        if (Modifier.isAbstract(raw.getModifiers()) && !raw.isEnum()) {
            records.requireNoCustomBase(type, context);
        }
        List<JavaType> subtypes = Subtypes.of(view, type, context);
        if (subtypes.size() == 1 && subtypes.get(0).hasRawClass(raw)) {
            return single(type, context);
        }
        Map<String, Binding> branches = new LinkedHashMap<>();
        for (JavaType subtype : subtypes) {
            Binding branch = single(subtype, context);
            if (branches.put(branch.schema().getName(), branch) != null) {
                throw context.unsupported(
                        "has two subtypes named " + branch.schema().getName(),
                        "Give one another name with @AvroRecord");
            }
        }
        if (branches.isEmpty()) {
            throw context.unsupported(
                    "is a " + raw.getName() + ", which has no subtype that can be created", "Add one");
        }
        return BoundValue.union(List.copyOf(branches.values()));
    }

    private Binding single(JavaType type, PropertyContext context) {
        Class<?> raw = type.getRawClass();
        if (!raw.isEnum() && !GeneratedClasses.isRecord(raw)) {
            return records.bind(type, context);
        }
        Binding binding = named.get(raw);
        if (binding == null) {
            binding = GenericContainer.class.isAssignableFrom(raw)
                    ? generated(type, context)
                    : EnumSymbols.bind(view, type, names.claim(type), context, reading);
            named.put(raw, binding);
        }
        return binding;
    }

    private Binding generated(JavaType type, PropertyContext context) {
        Class<?> raw = type.getRawClass();
        Schema schema = GeneratedClasses.schemaOf(raw);
        names.reserve(schema, context);
        return raw.isEnum()
                ? new EnumBinding(schema, raw, List.<Object>of((Object[]) raw.getEnumConstants()))
                : BindingFactory.of(raw);
    }
}
