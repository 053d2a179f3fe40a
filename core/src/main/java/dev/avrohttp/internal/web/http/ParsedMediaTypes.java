package dev.avrohttp.internal.web.http;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * Remembers what the last few values of {@code Content-Type} and {@code Accept} parse to. A service sees the same few over
 * and over, and Spring copies and checks each type's parameters every time it is asked.
 */
final class ParsedMediaTypes {

    private static final int MAX_LENGTH = 600;

    /** A value goes in the slot of its hash. An entry is immutable, so a stale read costs only a parse. */
    private static final @Nullable Entry[] SLOTS = new Entry[256];

    private record Entry(String header, List<MediaType> types, boolean namesSynonym) {}

    private ParsedMediaTypes() {}

    /** Returns no type for a value that does not parse. */
    static List<MediaType> of(String header) {
        return entry(header).types();
    }

    static boolean namesSynonym(String header) {
        return entry(header).namesSynonym();
    }

    private static Entry entry(String header) {
        int hash = header.hashCode();
        int slot = (hash ^ hash >>> 16) & (SLOTS.length - 1);
        Entry entry = SLOTS[slot];
        if (entry == null || !entry.header().equals(header)) {
            List<MediaType> types = parse(header);
            entry = new Entry(header, types, types.stream().anyMatch(Format::isSynonym));
            if (header.length() <= MAX_LENGTH) {
                SLOTS[slot] = entry;
            }
        }
        return entry;
    }

    private static List<MediaType> parse(String header) {
        try {
            return List.copyOf(MediaType.parseMediaTypes(header));
        } catch (IllegalArgumentException ex) {
            // Spring's parser throws this as well as its own subclass of it.
            return List.of();
        }
    }
}
