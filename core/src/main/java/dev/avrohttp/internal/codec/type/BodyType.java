package dev.avrohttp.internal.codec.type;

import org.jspecify.annotations.Nullable;

/**
 * What a body is read as or written from.
 *
 * @param recordClass the generated or ordinary class; none for generic records, and where only the value can tell
 * @param ordinary the type of an ordinary class, which its {@code Class} alone does not give if it is generic
 */
public record BodyType(
        Kind kind,
        @Nullable Class<?> recordClass,
        boolean lossless,
        @Nullable RecordType ordinary) {

    public BodyType(Kind kind, @Nullable Class<?> recordClass, boolean lossless) {
        this(kind, recordClass, lossless, null);
    }

    public static BodyType ordinary(Kind kind, RecordType type) {
        return new BodyType(kind, type.javaClass(), false, type);
    }

    /** The JSON mapper's side of an ordinary class; none for any other body. */
    public ClassDescription.@Nullable Json mapperJson() {
        return ordinary == null ? null : ordinary.mapperJson();
    }

    public enum Kind {
        RECORD,
        LIST,
        STREAM
    }

    public static BodyType of(@Nullable Class<?> recordClass) {
        return new BodyType(Kind.RECORD, recordClass, false);
    }

    public BodyType as(Kind other) {
        return new BodyType(other, recordClass, lossless, ordinary);
    }
}
