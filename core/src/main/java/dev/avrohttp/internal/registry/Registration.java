package dev.avrohttp.internal.registry;

import dev.avrohttp.internal.codec.schema.SchemaText;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/**
 * How a writer finds its schema under a subject.
 *
 * @param register whether the schema is registered
 * @param normalize whether the registry is asked to normalize the schema first
 * @param inUnion whether a union that has the schema as a branch will do
 */
public record Registration(boolean register, boolean normalize, StringHints stringHints, boolean inUnion) {

    /** What becomes of the generator's {@code avro.java.string} marks in the schema's text. */
    public enum StringHints {
        KEEP,
        REMOVE,
        /** The text with them is looked up first, as Confluent's serializer would. A new schema is registered without them. */
        EITHER
    }

    /** The texts to look up, in order. A schema that is not found is registered with the last. */
    List<String> texts(Schema schema) {
        return switch (stringHints) {
            case KEEP -> List.of(schema.toString());
            case REMOVE -> List.of(SchemaText.withoutStringHints(schema));
            case EITHER ->
                Stream.of(schema.toString(), SchemaText.withoutStringHints(schema))
                        .distinct()
                        .toList();
        };
    }
}
