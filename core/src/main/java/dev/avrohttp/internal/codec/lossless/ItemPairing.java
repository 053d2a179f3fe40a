package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.support.Fault;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Works out which item of a list or a map each present item was when it arrived. It never guesses. */
final class ItemPairing {

    private final Merger merger;
    private final Binding writer;
    private final Binding reader;

    ItemPairing(Merger merger, Binding writer, Binding reader) {
        this.merger = merger;
        this.writer = writer;
        this.reader = reader;
    }

    /** Pairs by identity, then by a map's key, then by content. Both maps are keyed by index or by key. */
    Map<Object, Original> pair(Map<Object, @Nullable Object> items, Map<Object, Original> arrived) {
        Set<Object> present = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Object item : items.values()) {
            Original origin = merger.originOf(item, writer);
            if (origin != null) {
                present.add(origin.written());
            }
        }
        arrived.values().removeIf(original -> present.contains(original.written()));
        Map<Object, Original> places = new HashMap<>();
        Map<ByteBuffer, List<Object>> unpaired = new HashMap<>();
        items.forEach((key, item) -> {
            if (merger.originOf(item, writer) == null) {
                Original sameKey = key instanceof String ? arrived.remove(key) : null;
                if (sameKey != null) {
                    places.put(key, sameKey);
                } else {
                    unpaired.computeIfAbsent(encode(key, item), content -> new ArrayList<>())
                            .add(key);
                }
            }
        });
        if (!unpaired.isEmpty()) {
            pairByContent(unpaired, arrived.values(), places);
        }
        return places;
    }

    private ByteBuffer encode(Object key, @Nullable Object item) {
        try {
            return merger.encode(reader, item);
        } catch (Fault fault) {
            throw key instanceof Integer index ? fault.inItem(index) : fault.inEntry(key);
        }
    }

    private void pairByContent(
            Map<ByteBuffer, List<Object>> unpaired, Collection<Original> arrived, Map<Object, Original> places) {
        int added = unpaired.values().stream().mapToInt(List::size).sum();
        List<Original> gone = new ArrayList<>();
        Map<ByteBuffer, List<Original>> groups =
                arrived.stream().collect(Collectors.groupingBy(original -> merger.encode(reader, original.seen())));
        for (Map.Entry<ByteBuffer, List<Original>> group : groups.entrySet()) {
            List<Original> originals = group.getValue();
            List<Object> keys = unpaired.getOrDefault(group.getKey(), List.of());
            if (!keys.isEmpty()
                    && keys.size() != originals.size()
                    && originals.stream()
                                    .map(original -> merger.encode(writer, original.written()))
                                    .distinct()
                                    .count()
                            > 1) {
                throw untraceable(
                        "Some items at {path} look alike but arrived with different unknown fields, and it is unclear which of them remain.");
            }
            int paired = Math.min(keys.size(), originals.size());
            for (int i = 0; i < paired; i++) {
                places.put(keys.get(i), originals.get(i));
            }
            added -= paired;
            gone.addAll(originals.subList(paired, originals.size()));
        }
        if (added > 0
                && gone.stream()
                        .anyMatch(original -> hasParts(original) && merger.holdsMore(writer, reader, original))) {
            throw untraceable(
                    "A new item at {path} may be a changed copy of a removed one, whose unknown fields would be lost.");
        }
    }

    private static boolean hasParts(Original original) {
        return original.written() instanceof IndexedRecord
                || original.written() instanceof Collection<?>
                || original.written() instanceof Map<?, ?>;
    }

    private static Fault untraceable(String sentence) {
        return Fault.stating(Reason.INCOMPATIBLE, sentence).hint("Change items in place, with their setters.");
    }
}
