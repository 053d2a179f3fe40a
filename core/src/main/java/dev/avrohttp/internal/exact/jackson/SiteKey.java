package dev.avrohttp.internal.exact.jackson;

import java.util.List;
import java.util.stream.Stream;

/**
 * Names a {@link WriteSite}, the same in every plan.
 *
 * @param owner the class whose property it is or lies in; {@code Void} outside any
 * @param steps the property, and then the way into its value
 */
record SiteKey(Class<?> owner, List<Object> steps) {
    static final SiteKey ROOT = new SiteKey(Void.class, List.of());

    /** The steps into any collection, and into any map. */
    static final Object ITEMS = "items";

    static final Object VALUES = "values";

    /** Where a class is learned at this step, its any-getter has had entries. */
    static final Object OPEN = "open";

    /** Collections of collections of any type could go on for ever. */
    private static final int MAX_STEPS = 16;

    SiteKey inside(Object step) {
        return new SiteKey(owner, Stream.concat(steps.stream(), Stream.of(step)).toList());
    }

    boolean isDeep() {
        return steps.size() > MAX_STEPS;
    }
}
