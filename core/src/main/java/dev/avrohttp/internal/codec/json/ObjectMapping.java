package dev.avrohttp.internal.codec.json;

import io.micrometer.observation.transport.Kind;
import org.jspecify.annotations.Nullable;

/** A mapping for a JSON object. A union has to enter the object before it can tell whose it is. */
interface ObjectMapping extends JsonMapping {

    /** Reads an object from its first name, or from its end if it is empty. */
    Object readMembers(JsonCursor in, int depth);

    /** Whether a member of this name would be taken. */
    boolean takes(String name);

    /** The name of the only member that would be written for a value, or null if there are more or fewer. */
    @Nullable
    String soleName(@Nullable Object value);

    @Override
    default Kind kind(JsonForm form) {
        return Kind.OBJECT;
    }
}
