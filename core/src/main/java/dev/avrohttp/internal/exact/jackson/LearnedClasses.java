package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.ClassPath;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The classes that one type of body has shown where another was declared. The next plan gives each a branch. */
final class LearnedClasses {
    /** After this many, any other class stays in a leaf. */
    private static final int MAX_CLASSES = 64;

    /** So many of a collection's items are looked at. */
    private static final int MAX_ITEMS = 16;

    private final Map<SiteKey, Set<Class<?>>> bySite = new HashMap<>();
    private volatile int size;

    /** It only grows, so it tells whether a plan is out of date. */
    int size() {
        return size;
    }

    /** Returns whether the next plan will have the value's class at this site. */
    boolean add(SiteKey site, Object value) {
        if (size >= MAX_CLASSES) {
            return false;
        }
        if (add(site, value.getClass())) {
            addItems(site, value);
        }
        return true;
    }

    private synchronized boolean add(SiteKey site, Class<?> type) {
        boolean added = size < MAX_CLASSES
                && bySite.computeIfAbsent(site, key -> new HashSet<>()).add(type);
        size = bySite.values().stream().mapToInt(Set::size).sum();
        return added;
    }

    /** One of the JDK's collections shows its items with no call to a getter, so they need not wait for a later body. */
    void addItems(SiteKey site, Object value) {
        if (value instanceof Collection<?> items && value.getClass().getClassLoader() == null && !site.isDeep()) {
            try {
                items.stream()
                        .limit(MAX_ITEMS)
                        .filter(item -> item != null && ClassPath.isLasting(item.getClass(), Object.class))
                        .forEach(item -> add(site.inside(SiteKey.ITEMS), item));
            } catch (RuntimeException unreadable) {
                // The walk meets the same failure, and reports it as Jackson does.
            }
        }
    }

    /** The order of each list does not depend on that of the bodies, so instances come to one schema. */
    synchronized Map<SiteKey, List<Class<?>>> snapshot() {
        return bySite.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        entry -> entry.getValue().stream()
                                .sorted(Comparator.comparing(Class::getName))
                                .toList()));
    }
}
