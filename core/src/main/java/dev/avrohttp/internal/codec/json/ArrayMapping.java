package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.support.Fault;
import io.micrometer.observation.transport.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** An array. */
record ArrayMapping(ArrayBinding binding, JsonMapping item) implements JsonMapping {

    @Override
    public Object read(JsonCursor in, int depth) {
        if (in.token() != JsonToken.START_ARRAY) {
            throw in.unexpected("an array");
        }
        int inner = in.descend(depth);
        List<@Nullable Object> items = new ArrayList<>();
        try {
            while (in.next() != JsonToken.END_ARRAY) {
                in.countItem();
                in.allocate(3 * Footprint.LIST_ITEM + binding.itemFootprint());
                items.add(item.read(in, inner));
            }
        } catch (RuntimeException ex) {
            throw JsonCursor.fault(ex).inItem(items.size());
        }
        return items;
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        Collection<?> items = binding.items(value);
        int inner = out.descend(depth);
        int index = 0;
        out.generator().writeStartArray();
        try {
            for (Object next : items) {
                item.write(next, out, inner);
                index++;
            }
        } catch (Fault fault) {
            throw fault.inItem(index);
        }
        out.generator().writeEndArray();
    }

    @Override
    public Kind kind(JsonForm form) {
        return Kind.ARRAY;
    }
}
