package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A map, read in the order of its entries. */
public record MapShape(Schema schema, ScalarShape key, Shape value) implements Shape {

    public Map<?, ?> entries(@Nullable Object map) {
        if (map instanceof Map<?, ?> entries) {
            return entries;
        }
        throw Fault.mismatch("a map", map);
    }

    /** Adds an entry that was read. A second one with the same key would replace the first unseen. */
    public static void add(Map<Object, @Nullable Object> map, Object key, @Nullable Object value) {
        int size = map.size();
        map.put(key, value);
        if (map.size() == size) {
            throw repeated(key.toString());
        }
    }

    public static Fault repeated(String key) {
        return Fault.malformed("each key once", Excerpt.quoted(key) + " twice");
    }

    @Override
    public boolean holds(@Nullable Object map) {
        return map instanceof Map<?, ?>;
    }
}
