package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What keeps a body JSON.
 *
 * @param onlooker the name of the class that the reason is about, if it is about one
 */
public record Obstacle(JsonReason reason, @Nullable String onlooker) {
    private static final List<Obstacle> NAMELESS = Stream.of(JsonReason.values())
            .map(reason -> new Obstacle(reason, null))
            .toList();

    @SuppressWarnings("EnumOrdinal")
    public static Obstacle of(JsonReason reason) {
        return NAMELESS.get(reason.ordinal());
    }

    /** The words of the actuator endpoint. */
    public String text() {
        return onlooker == null ? reason.text() : onlooker + " " + reason.text();
    }
}
