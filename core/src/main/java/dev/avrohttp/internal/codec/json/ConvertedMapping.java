package dev.avrohttp.internal.codec.json;

import io.micrometer.observation.transport.Kind;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Another mapping, with a step after reading and a step before writing. */
class ConvertedMapping implements JsonMapping {
    private final JsonMapping underlying;
    final Function<@Nullable Object, Object> wrap;
    final Function<@Nullable Object, @Nullable Object> unwrap;

    private ConvertedMapping(
            JsonMapping underlying,
            Function<@Nullable Object, Object> wrap,
            Function<@Nullable Object, @Nullable Object> unwrap) {
        this.underlying = underlying;
        this.wrap = wrap;
        this.unwrap = unwrap;
    }

    static JsonMapping of(
            JsonMapping underlying,
            Function<@Nullable Object, Object> wrap,
            Function<@Nullable Object, @Nullable Object> unwrap) {
        return underlying instanceof ObjectMapping object
                ? new OfObject(object, wrap, unwrap)
                : new ConvertedMapping(underlying, wrap, unwrap);
    }

    @Override
    public Object read(JsonCursor in, int depth) {
        return wrap.apply(underlying.read(in, depth));
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        underlying.write(unwrap.apply(value), out, depth);
    }

    @Override
    public Kind kind(JsonForm form) {
        return underlying.kind(form);
    }

    @Override
    public boolean admits(JsonToken token, String text, JsonForm form) {
        return underlying.admits(token, text, form);
    }

    @Override
    public int score(JsonTape tape, int start, JsonForm form) {
        return underlying.score(tape, start, form);
    }

    private static final class OfObject extends ConvertedMapping implements ObjectMapping {
        private final ObjectMapping object;

        OfObject(
                ObjectMapping object,
                Function<@Nullable Object, Object> wrap,
                Function<@Nullable Object, @Nullable Object> unwrap) {
            super(object, wrap, unwrap);
            this.object = object;
        }

        @Override
        public Object readMembers(JsonCursor in, int depth) {
            return wrap.apply(object.readMembers(in, depth));
        }

        @Override
        public boolean takes(String name) {
            return object.takes(name);
        }

        @Override
        public @Nullable String soleName(@Nullable Object value) {
            return object.soleName(unwrap.apply(value));
        }
    }
}
