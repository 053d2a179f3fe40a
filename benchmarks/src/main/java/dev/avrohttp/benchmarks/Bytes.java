package dev.avrohttp.benchmarks;

import java.util.Arrays;

/** The start of an array. */
@SuppressWarnings("ArrayRecordComponent")
record Bytes(byte[] array, int length) {

    static Bytes of(byte[] array) {
        return new Bytes(array, array.length);
    }

    byte[] toArray() {
        return length == array.length ? array : Arrays.copyOf(array, length);
    }
}
