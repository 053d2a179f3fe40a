package dev.avrohttp.internal.codec.container;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What surrounds a binary datum. */
public enum Framing {
    BARE(""),
    CONTAINER("container"),
    SINGLE_OBJECT("single-object"),
    CONFLUENT("confluent");

    private final String parameter;

    Framing(String parameter) {
        this.parameter = parameter;
    }

    /** The value of the media type's {@code framing} parameter. */
    public String parameter() {
        return parameter;
    }

    public static @Nullable Framing named(String parameter) {
        return Stream.of(CONTAINER, SINGLE_OBJECT, CONFLUENT)
                .filter(framing -> framing.parameter.equalsIgnoreCase(parameter))
                .findFirst()
                .orElse(null);
    }
}
