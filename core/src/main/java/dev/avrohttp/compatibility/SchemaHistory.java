package dev.avrohttp.compatibility;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.history.HistoryCheck;
import java.util.List;
import org.springframework.util.ClassUtils;

/** The start-up check of the schemas under {@code META-INF/avro/history/}, for a unit test. */
public final class SchemaHistory {
    private SchemaHistory() {}

    /**
     * Checks the generated and the marked classes on the class path against their earlier schemas.
     *
     * @param compatibility what must hold
     * @param moved records whose namespace has changed, which cannot be found from their earlier names
     * @throws IncompatibleSchemaException if it does not hold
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
                DefaultAvroCodec.of(codec).types().ordinary());
    }
}
