package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.ScalarBinding;
import io.micrometer.observation.transport.Kind;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** A string with no logical type: the commonest value, and so on a path of its own. */
record StringMapping(ScalarBinding binding) implements JsonMapping {

    @Override
    public Object read(JsonCursor in, int depth) {
        if (in.token() != JsonToken.VALUE_STRING) {
            throw in.unexpected("a string in quotes");
        }
        return in.wholeText();
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        out.writeString(value instanceof String text ? text : (String) binding.toRaw(value));
    }

    @Override
    public Kind kind(JsonForm form) {
        return Kind.STRING;
    }
}
