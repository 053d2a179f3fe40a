package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.EnumBinding;
import io.micrometer.observation.transport.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.SerializedString;

/** An enum, as its symbol. */
final class EnumMapping implements JsonMapping {

    private final EnumBinding binding;
    private final SerializedString[] symbols;
    private final Map<String, Object> values = new HashMap<>();
    private final LooseNames loose = new LooseNames();

    EnumMapping(EnumBinding binding) {
        List<String> names = binding.schema().getEnumSymbols();
        this.binding = binding;
        this.symbols = names.stream().map(SerializedString::new).toArray(SerializedString[]::new);
        for (int i = 0; i < names.size(); i++) {
            values.put(names.get(i), binding.values().get(i));
            loose.add(names.get(i), i);
        }
    }

    @Override
    public Object read(JsonCursor in, int depth) {
        if (in.token() != JsonToken.VALUE_STRING) {
            throw in.unexpected("a symbol of " + binding.describe() + " in quotes");
        }
        String symbol = in.text();
        Object value = values.get(symbol);
        if (value != null) {
            return value;
        }
        int position = loose.find(symbol);
        if (position >= 0) {
            return binding.values().get(position);
        }
        value = position == LooseNames.SEVERAL || in.options.refuseUnknownSymbols() ? null : binding.fallback();
        if (value == null) {
            throw binding.unknown(symbol);
        }
        return value;
    }

    @Override
    public boolean admits(JsonToken token, String text, JsonForm form) {
        return token == JsonToken.VALUE_STRING && loose.find(text) != LooseNames.NONE;
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        out.generator().writeString(symbols[binding.ordinal(value)]);
    }

    @Override
    public Kind kind(JsonForm form) {
        return Kind.STRING;
    }
}
