package dev.avrohttp.internal.marked;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;

/**
 * Where a value stands within a class.
 *
 * @param path as errors give it, such as {@code $.lines[].sku}
 * @param property the nearest one around the value, whose annotations apply to it; none for the class itself
 */
record PropertyContext(String path, @Nullable BeanProperty property, Nullness nullness) {

    static final PropertyContext ROOT = new PropertyContext("$", null, Nullness.UNKNOWN);

    PropertyContext in(BeanProperty inner, Nullness declared) {
        return new PropertyContext(pathTo(inner.getName()), inner, declared);
    }

    String pathTo(String name) {
        return path + "." + name;
    }

    /** An item of a collection, or a value of a map. */
    PropertyContext item() {
        return new PropertyContext(path + "[]", property, nullness.content());
    }

    /** The content of an {@code Optional}. */
    PropertyContext held() {
        return new PropertyContext(path, property, nullness.content());
    }

    Unsupported unsupported(String finding, String remedy) {
        return new Unsupported(path, finding, remedy);
    }
}
