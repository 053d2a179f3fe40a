package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one body's maps have had. Most come again and again. Like Jackson's parser, this gives the same string each time, which saves its
 * memory and its hash.
 */
final class RecentNames {

    private static final int SLOTS = 256;

    private final @Nullable String[] names = new String[SLOTS];

    /** Where each name stands in the data, with its length before it, and where it ends. */
    private final int[] starts = new int[SLOTS];

    private final int[] ends = new int[SLOTS];

    String read(BinaryInput in) {
        byte[] data = in.array();
        int start = in.position();
        int length = in.readLength();
        int end = in.take(length) + length;
        int slot = (length * 29 + data[end - 1] * 7 + data[end - 1 - length / 2] * 3 + data[end - 1 - length / 4 * 3])
                & (SLOTS - 1);
        String name = names[slot];
        if (name == null || !Arrays.equals(data, start, end, data, starts[slot], ends[slot])) {
            in.rewind(start);
            name = in.readString();
            names[slot] = name;
            starts[slot] = start;
            ends[slot] = end;
        }
        return name;
    }
}
