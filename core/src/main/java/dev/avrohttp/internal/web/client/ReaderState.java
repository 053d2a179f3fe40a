package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.web.body.Sampler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one reader of one route has taken from its last schemas. Forgetting that costs one whole answer. */
final class ReaderState {
    private static final int MAX_MASKS = 8;

    /** The masks of one request take no more characters than this, but for the first. */
    private static final int MAX_LENGTH = 1000;

    /** Picks the calls that repeat a mask with every field. Such a mask saves nothing, and only the server's report needs it. */
    private final Sampler reminders;

    private volatile boolean hasNewMask;

    /** The newest comes first. */
    private volatile List<Mask> masks = List.of();

    /** Whether something else has looked at one of its answers. They all stay whole from then on. */
    volatile boolean shared;

    /**
     * One reader's mask for one schema.
     *
     * @param projected none if it keeps every field
     */
    record Mask(
            FieldReader reader,
            KnownSchema whole,
            FieldUse use,
            @Nullable KnownSchema projected) {

        /** Readers in different clients, and on different routes, share it. */
        static Mask of(FieldReader reader, KnownSchema whole) {
            return whole.derive(List.of(Mask.class, reader), () -> {
                FieldUse use = reader.useOf(whole);
                boolean removes = use.mask().fields().takesMask() && !use.mask().keepsAll();
                KnownSchema projected = removes ? use.mask().project() : null;
                whole.grow(projected == null ? 0 : (long) KnownSchema.MEMORY_PER_WEIGHT * projected.text().length);
                return new Mask(
                        reader,
                        whole,
                        projected == null
                                ? new FieldUse(FieldMask.all(use.mask().fields()), use.missing())
                                : use,
                        projected);
            });
        }

        String text() {
            return use.mask().text();
        }
    }

    ReaderState(LongSupplier clock) {
        this.reminders = new Sampler(clock);
    }

    @Nullable
    Mask find(KnownSchema whole) {
        for (Mask mask : masks) {
            if (mask.whole().id().equals(whole.id())) {
                return mask;
            }
        }
        return null;
    }

    /** Calls that are in flight together may all bring the same one. */
    void add(Mask mask) {
        if (find(mask.whole()) != null) {
            return;
        }
        masks = Stream.concat(Stream.of(mask), masks.stream()).limit(MAX_MASKS).toList();
        hasNewMask = true;
    }

    /** Returns the masks for the next call. */
    List<Mask> takeMasks() {
        boolean reminds = hasNewMask || reminders.takeTurn();
        if (reminds) {
            hasNewMask = false;
        }
        List<Mask> taken = new ArrayList<>(2);
        int length = 0;
        for (Mask mask : masks) {
            if (mask.use().mask().fields().takesMask()
                    && (reminds || mask.projected() != null)
                    && (taken.isEmpty() || length + mask.text().length() <= MAX_LENGTH)) {
                taken.add(mask);
                length += mask.text().length();
            }
        }
        return taken;
    }

    /** The schemas that it holds. */
    List<KnownSchema> schemas() {
        return masks.stream()
                .flatMap(mask -> Stream.concat(Stream.of(mask.whole()), Stream.ofNullable(mask.projected())))
                .toList();
    }
}
