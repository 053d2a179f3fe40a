package dev.avrohttp.compatibility;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.history.HistoryCheck;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Lets a unit test run the check that the application makes at start-up, against the schemas in {@code META-INF/avro/history/}. */
public final class SchemaHistory {
    private SchemaHistory() {}

    /**
     * Checks the generated and the marked classes on the class path against their earlier schemas.
     *
     * @param compatibility which versions must be able to read each other's data
     * @param moved the classes of records whose namespace has changed, since the check cannot find them by their earlier names
     * @throws IncompatibleSchemaException if a schema is not compatible
     * @throws IllegalStateException if there is no earlier schema to check against
     */
    public static void verify(Compatibility compatibility, Class<?>... moved) {
        verify(AvroCodec.create(), compatibility, moved);
    }

    /**
     * The same with a codec, whose mapper and packages give ordinary classes their schemas.
     *
     * @since 0.2.0
     */
    public static void verify(AvroCodec codec, Compatibility compatibility, Class<?>... moved) {
        History history = History.load(ClassUtils.getDefaultClassLoader());
        if (history.versions().isEmpty()) {
            throw new IllegalStateException("There are no .avsc files under " + History.LOCATION
                    + " on the class path. Copy each released schema there.");
        }
        HistoryCheck.run(
                history,
                compatibility,
                () -> List.of(moved),
                DefaultAvroCodec.of(codec).types().marked());
    }
}
