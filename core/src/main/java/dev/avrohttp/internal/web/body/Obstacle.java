package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What keeps a body JSON.
 *
 * @param subject the name of the class, or the path in the body, that the reason is about, if it is about one
 */
public record Obstacle(JsonReason reason, @Nullable String subject) {
    private static final List<Obstacle> NAMELESS = Stream.of(JsonReason.values())
            .map(reason -> new Obstacle(reason, null))
            .toList();

    @SuppressWarnings("EnumOrdinal")
    public static Obstacle of(JsonReason reason) {
        return NAMELESS.get(reason.ordinal());
    }

    public static Obstacle of(JsonReason.StaysJson thrown) {
        return thrown.path() == null ? of(thrown.reason()) : new Obstacle(thrown.reason(), thrown.path());
    }

    /** The words of the actuator endpoint. */
    public String text() {
        return subject == null ? reason.text() : subject + " " + reason.text();
    }
}
