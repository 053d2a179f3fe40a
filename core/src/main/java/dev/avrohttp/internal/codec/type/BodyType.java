package dev.avrohttp.internal.codec.type;

import org.jspecify.annotations.Nullable;

/** What a body is read as or written from: one record, or a list or a stream of them. */
public sealed interface BodyType {

    enum Kind {
        RECORD,
        LIST,
        STREAM
    }

    Kind kind();

    BodyType as(Kind other);

    /** Whether each record keeps the fields that its class lacks. */
    default boolean lossless() {
        return false;
    }

    /** One record of a generated class, or a generic one if there is no class. */
    static BodyType of(@Nullable Class<?> recordClass) {
        return recordClass == null ? new Generic(Kind.RECORD) : new Generated(Kind.RECORD, recordClass, false);
    }

    /** Records whose schema only the writer or the value can tell. */
    record Generic(Kind kind) implements BodyType {
        @Override
        public BodyType as(Kind other) {
            return new Generic(other);
        }
    }

    /** Records of a class that Avro has generated. */
    record Generated(Kind kind, Class<?> recordClass, boolean lossless) implements BodyType {
        @Override
        public BodyType as(Kind other) {
            return new Generated(other, recordClass, lossless);
        }
    }

    /** Instances of a class with {@code @AvroRecord}. It is given as a type, because the class may be generic. */
    record Marked(Kind kind, RecordType type) implements BodyType {
        @Override
        public BodyType as(Kind other) {
            return new Marked(other, type);
        }
    }
}
