package dev.avrohttp.internal.codec.binding;

import org.jspecify.annotations.Nullable;

/** Estimates of the heap that decoded values take, for a JVM with compressed references. */
public final class Footprint {
    public static final int LIST_ITEM = 4;

    /** An entry of a linked map with its place in the table, and without its key. */
    public static final int MAP_ENTRY = 48;

    /** A string or a buffer without its content, which is charged by the size of the body. */
    public static final int STRING = 44;

    private Footprint() {}

    /** What a value takes itself. A record's fields, a collection's items and a union's branch are charged as they are read. */
    public static int of(@Nullable Binding binding) {
        if (binding instanceof ConvertedBinding converted) {
            return 48 + of(converted.underlying());
        }
        if (binding instanceof ScalarBinding scalar) {
            if (scalar.logical() != null && !(scalar.converter() instanceof ValueConverter.Unconverted)) {
                return 48;
            }
            return switch (scalar.type()) {
                case NULL, BOOLEAN -> 0;
                case INT, FLOAT -> 16;
                case LONG, DOUBLE -> 24;
                case STRING, FIXED -> STRING;
                default -> 76;
            };
        }
        return binding instanceof ArrayBinding ? 40 : binding instanceof MapBinding ? 80 : 0;
    }

    /** A record with what its fields take themselves. */
    public static int ofRecord(RecordBinding record) {
        int size = record.constructor() == null ? 44 : 16;
        for (FieldBinding field : record.fields()) {
            Class<?> type =
                    field.member() == null ? Object.class : field.member().getType();
            size += type == long.class || type == double.class ? 8 : 4 + (type.isPrimitive() ? 0 : of(field.binding()));
        }
        return size;
    }
}
