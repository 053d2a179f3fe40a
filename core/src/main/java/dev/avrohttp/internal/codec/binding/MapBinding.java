package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A map, read in the order of its entries.
 *
 * @param laterFootprint what each value goes on to take in an ordinary class
 */
public record MapBinding(Schema schema, ScalarBinding key, Binding value, int laterFootprint) implements Binding {

    public MapBinding(Schema schema, ScalarBinding key, Binding value) {
        this(schema, key, value, 0);
    }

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
        return Fault.malformed("each key only once", Excerpt.quoted(key) + " twice");
    }

    @Override
    public boolean holds(@Nullable Object map) {
        return map instanceof Map<?, ?>;
    }

    /** The memory that each value takes itself. */
    public int valueFootprint() {
        return Footprint.of(value) + laterFootprint;
    }
}
