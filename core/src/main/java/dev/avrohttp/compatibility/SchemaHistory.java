package dev.avrohttp.compatibility;

import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.history.HistoryCheck;
import java.util.List;
import org.springframework.util.ClassUtils;

/** The start-up check of the schemas under {@code META-INF/avro/history/}, for a unit test. */
public final class SchemaHistory {
    private SchemaHistory() {}

    /**
     * Checks the generated classes on the class path against their earlier schemas.
     *
     * @param compatibility what must hold
     * @param moved records whose namespace has changed, which cannot be found from their earlier names
     * @throws IncompatibleSchemaException if it does not hold
     * @throws IllegalStateException if there is no earlier schema to check against
     */
    public static void verify(Compatibility compatibility, Class<?>... moved) {
        History history = History.load(ClassUtils.getDefaultClassLoader());
        if (history.versions().isEmpty()) {
            throw new IllegalStateException("There are no .avsc files under " + History.LOCATION
                    + " on the class path. Copy each released schema there.");
        }
        HistoryCheck.run(history, compatibility, () -> List.of(moved));
    }
}
