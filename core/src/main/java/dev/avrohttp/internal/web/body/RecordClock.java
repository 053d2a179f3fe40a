package dev.avrohttp.internal.web.body;

/** Adds up the time spent on a stream's records. Reading the clock costs as much as a small record, so most are not timed. */
final class RecordClock {
    /** The first this many are all timed, and then one stands for this many. A prime does not keep step with the blocks. */
    private static final int SAMPLE = 127;

    private long calls;
    private int untilNext;
    private long started;
    private long nanos;

    void start() {
        if (untilNext == 0) {
            started = System.nanoTime();
        }
    }

    void stop() {
        if (untilNext > 0) {
            untilNext--;
            return;
        }
        nanos += (System.nanoTime() - started) * (calls < SAMPLE ? 1 : SAMPLE);
        untilNext = ++calls < SAMPLE ? 0 : SAMPLE - 1;
    }

    long nanos() {
        return nanos;
    }
}
