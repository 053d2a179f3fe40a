package dev.avrohttp.internal.codec.json;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Reads and writes one binding as JSON, in either form. */
interface JsonMapping {

    /** Reads the value that starts at the cursor's token, and leaves the cursor on its last token. */
    @Nullable
    Object read(JsonCursor in, int depth);

    void write(@Nullable Object value, JsonOutput out, int depth);

    /** The kind of value that is written in this form. */
    Kind kind(JsonForm form);

    /** Whether a value could be of this type, going by its first token. */
    default boolean admits(JsonToken token, String text, JsonForm form) {
        return Kind.of(token) == kind(form);
    }

    /** How well the object that starts at a place on the tape fits, going by its own members; negative for not at all. */
    default int score(JsonTape tape, int start, JsonForm form) {
        return 0;
    }

    /** The kinds of JSON value. */
    enum Kind {
        NULL,
        BOOLEAN,
        NUMBER,
        STRING,
        ARRAY,
        OBJECT,
        OTHER;

        static Kind of(JsonToken token) {
            return switch (token) {
                case VALUE_NULL -> NULL;
                case VALUE_TRUE, VALUE_FALSE -> BOOLEAN;
                case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> NUMBER;
                case VALUE_STRING -> STRING;
                case START_ARRAY -> ARRAY;
                case START_OBJECT -> OBJECT;
                default -> OTHER;
            };
        }
    }
}
