package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** A map, as an object. */
record MapMapping(MapBinding binding, JsonMapping value) implements ObjectMapping {

    @Override
    public Object read(JsonCursor in, int depth) {
        if (in.token() != JsonToken.START_OBJECT) {
            throw in.unexpected("an object");
        }
        in.next();
        return readMembers(in, depth);
    }

    @Override
    public Object readMembers(JsonCursor in, int depth) {
        int inner = in.descend(depth);
        Map<Object, @Nullable Object> map = new LinkedHashMap<>();
        for (; in.token() != JsonToken.END_OBJECT; in.next()) {
            String key = TextChecks.requireWhole(in.keptText());
            Object entry;
            in.countItem();
            in.allocate(Footprint.MAP_ENTRY + Footprint.STRING + binding.valueFootprint());
            try {
                in.next();
                entry = value.read(in, inner);
            } catch (RuntimeException ex) {
                throw JsonCursor.fault(ex).inEntry(key);
            }
            MapBinding.add(map, binding.key().converter().wrap(key), entry);
        }
        return map;
    }

    @Override
    public boolean takes(String name) {
        return true;
    }

    @Override
    public int score(JsonTape tape, int start, JsonForm form) {
        for (int at = start + 1; tape.token(at) != JsonToken.END_OBJECT; at = tape.after(at + 1)) {
            if (!value.admits(tape.token(at + 1), tape.text(at + 1), form)) {
                return -1;
            }
        }
        return 0;
    }

    @Override
    public @Nullable String soleName(@Nullable Object map) {
        Set<?> keys = binding.entries(map).keySet();
        return keys.size() == 1 ? String.valueOf(keys.iterator().next()) : null;
    }

    @Override
    public void write(@Nullable Object map, JsonOutput out, int depth) {
        Map<?, ?> entries = binding.entries(map);
        int inner = out.descend(depth);
        out.generator().writeStartObject();
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            try {
                out.generator().writeName(TextChecks.requireWhole((String)
                        binding.key().toRaw(entry.getKey())));
                value.write(entry.getValue(), out, inner);
            } catch (Fault fault) {
                throw fault.inEntry(entry.getKey());
            }
        }
        out.generator().writeEndObject();
    }
}
