package dev.avrohttp.internal.codec.type;

import org.jspecify.annotations.Nullable;

/**
 * What a body is read as or written from.
 *
 * @param recordClass the generated class; none for generic records, and where only the value can tell
 */
public record BodyType(Kind kind, @Nullable Class<?> recordClass, boolean lossless) {

    public enum Kind {
        RECORD,
        LIST,
        STREAM
    }

    public static BodyType of(@Nullable Class<?> recordClass) {
        return new BodyType(Kind.RECORD, recordClass, false);
    }

    public BodyType as(Kind other) {
        return new BodyType(other, recordClass, lossless);
    }
}
