package dev.avrohttp.autoconfigure;

import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.kafka.SchemaConversion;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegisteredSchema;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Checks and registers the application's schemas at start-up, as far as the properties ask for it. */
record RegistryStartup(
        AvroRegistryProperties properties, CachedRegistry registry, RecordClasses classes, RecordTypeCache types)
        implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        List<String> breaks = new ArrayList<>();
        if (properties.checkCompatibility()) {
            for (Class<?> type : classes.roots()) {
                Schema schema = types.of(type).schema().schema();
                String subject = registry.subject(schema);
                note(breaks, schema, subject, registry.api().objection(schema, subject));
            }
        }
        properties
                .checkSubjects()
                .forEach((subject, written) -> written.forEach(type -> {
                    Schema schema = types.of(type).schema().schema();
                    note(breaks, schema, subject, topicObjection(schema, subject));
                }));
        if (!breaks.isEmpty()) {
            throw new IncompatibleSchemaException(String.join("\n", breaks));
        }
        if (properties.register()) {
            classes.roots().forEach(type -> registry.id(types.of(type).schema(), null));
        }
    }

    /** A record is written inside a topic's union rather than registered beside it, so there it has to fit the union. */
    private @Nullable String topicObjection(Schema schema, String subject) {
        RegisteredSchema latest = registry.api().latest(subject);
        return latest != null && latest.schema().schema().isUnion()
                ? SchemaConversion.objection(schema, latest.schema().schema())
                : registry.api().objection(schema, subject);
    }

    private static void note(List<String> breaks, Schema schema, String subject, @Nullable String reason) {
        if (reason != null) {
            breaks.add(
                    "The registry refuses " + schema.getFullName() + " under the subject " + subject + ": " + reason);
        }
    }
}
