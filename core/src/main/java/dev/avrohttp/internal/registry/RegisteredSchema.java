package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A schema as the registry holds it. Only newer registries give it a GUID. */
public record RegisteredSchema(int id, @Nullable UUID guid, WriterSchema schema, List<Rule> rules) {

    /** Refuses a use for which a rule would have to run. */
    public RegisteredSchema usedTo(Rule.Use use) {
        for (Rule rule : rules) {
            if (use.needs(rule)) {
                throw Fault.stating(
                                Reason.UNSUPPORTED,
                                "The schema " + Excerpt.name(schema.schema().getFullName()) + " has the rule "
                                        + Excerpt.quoted(rule.name()) + " of the type " + Excerpt.quoted(rule.type())
                                        + " in its ruleSet in the registry, and Avro HTTP does not run rules.")
                        .hint("Use Confluent's own serializer and deserializer for this subject.");
            }
        }
        return this;
    }
}
