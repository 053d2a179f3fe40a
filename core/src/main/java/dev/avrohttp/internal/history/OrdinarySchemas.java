package dev.avrohttp.internal.history;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.GenericClass;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import dev.avrohttp.internal.codec.type.RecordType;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;

/** Finds the ordinary class that an earlier schema was derived from, among the bodies and the classes within them. */
final class OrdinarySchemas {
    private final MarkedClasses classes;
    private final @Nullable ClassLoader loader;

    OrdinarySchemas(MarkedClasses classes, @Nullable ClassLoader loader) {
        this.classes = classes;
        this.loader = loader;
    }

    /** Goes by the full name, or an alias. */
    @Nullable
    CurrentSchema named(Schema earlier) {
        String name = earlier.getFullName();
        Predicate<Schema> named = schema ->
                schema.getFullName().equals(name) || schema.getAliases().contains(name);
        CurrentSchema found = inUse(named);
        if (found != null) {
            return found;
        }
        List<Class<?>> neighbours = earlier.getNamespace() == null
                ? List.of()
                : MarkedClassFinder.inPackage(earlier.getNamespace(), new DefaultResourceLoader(loader));
        Stream.concat(Stream.ofNullable(load(name)), neighbours.stream()).forEach(this::use);
        return inUse(named);
    }

    /** Goes by the simple name, as readers do. */
    @Nullable
    CurrentSchema moved(Schema earlier) {
        return inUse(schema -> schema.getName().equals(earlier.getName()));
    }

    void use(Class<?> type) {
        if (type.getTypeParameters().length == 0) {
            classes.find(GenericClass.of(type));
        }
    }

    /** Whether the schema is of a generic class. Only a handler or a client that declares its type arguments can give it again. */
    boolean isGeneric(Schema earlier) {
        String name = earlier.getFullName();
        for (int end = name.indexOf("Of", name.lastIndexOf('.')); end > 0; end = name.indexOf("Of", end + 1)) {
            Class<?> type = load(name.substring(0, end));
            if (type != null && type.getTypeParameters().length > 0 && classes.contains(type)) {
                return true;
            }
        }
        return false;
    }

    /** The last parts of a namespace may be enclosing classes. */
    private @Nullable Class<?> load(String fullName) {
        StringBuilder name = new StringBuilder(fullName);
        while (!ClassUtils.isPresent(name.toString(), loader)) {
            int dot = name.lastIndexOf(".");
            if (dot < 0) {
                return null;
            }
            name.setCharAt(dot, '$');
        }
        return ClassUtils.resolveClassName(name.toString(), loader);
    }

    private @Nullable CurrentSchema inUse(Predicate<Schema> wanted) {
        // A class as a body goes before the same class within another, which may hide some of its properties.
        List<RecordType> types = classes.inUse()
                .sorted(Comparator.comparing(
                                (RecordType type) -> type.schema().schema().isUnion()
                                        || !wanted.test(type.schema().schema()))
                        .thenComparing(RecordType::name))
                .toList();
        for (RecordType type : types) {
            ClassDescription description = Objects.requireNonNull(type.description());
            for (RecordBinding written : records(description.written()).values()) {
                if (wanted.test(written.schema())) {
                    return new CurrentSchema(
                            written.schema(),
                            records(description.read()).get(written.schema().getFullName()));
                }
            }
        }
        return null;
    }

    private static Map<String, RecordBinding> records(Binding root) {
        Map<String, RecordBinding> found = new LinkedHashMap<>();
        collect(root, found);
        return found;
    }

    private static void collect(Binding binding, Map<String, RecordBinding> found) {
        if (binding instanceof ArrayBinding array) {
            collect(array.item(), found);
        } else if (binding instanceof MapBinding map) {
            collect(map.value(), found);
        } else if (binding instanceof UnionBinding union) {
            union.branches().forEach(branch -> collect(branch, found));
        } else if (binding instanceof RecordBinding record
                && record.access() != null
                && found.putIfAbsent(record.schema().getFullName(), record) == null) {
            record.fields().forEach(field -> collect(field.binding(), found));
        }
    }
}
