package dev.avrohttp.internal.kafka;

import java.util.concurrent.ThreadLocalRandom;

/** The pauses between attempts to reach the registry. Only a serializer stops after {@code maxRetries}. */
record Backoff(int maxRetries, int firstMillis, int maxMillis) {

    /** The pause doubles with each failure. Part of it is random, so that clients do not all come back at once. */
    void pause(int earlierFailures) throws InterruptedException {
        long millis = Math.max(10, Math.min(maxMillis, (long) firstMillis << Math.min(earlierFailures, 30)));
        Thread.sleep(millis - ThreadLocalRandom.current().nextLong(millis / 2));
    }
}
