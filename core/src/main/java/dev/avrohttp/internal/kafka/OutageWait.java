package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.support.Fault;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a deserializer back while the registry is away, or while a rule or a limit is in the way. Throwing would lose the
 * record, because error handlers take any exception from a deserializer for a bad record.
 */
final class OutageWait {
    private static final Logger logger = LoggerFactory.getLogger(OutageWait.class);

    private final Backoff backoff;
    private int failures;
    private long lastWarning = System.nanoTime() - TimeUnit.MINUTES.toNanos(1);
    private boolean warned;

    OutageWait(Backoff backoff) {
        this.backoff = backoff;
    }

    void pause(@Nullable String topic, Fault outage) {
        try {
            backoff.pause(noteFailure(topic, outage));
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            if (StackWalker.getInstance()
                    .walk(frames ->
                            frames.anyMatch(frame -> frame.getClassName().endsWith(".ErrorHandlingDeserializer")))) {
                throw new Interrupted(ex);
            }
            throw new InterruptException("The thread was interrupted while it waited for the schema registry.", ex);
        }
    }

    private synchronized int noteFailure(@Nullable String topic, Fault outage) {
        if (System.nanoTime() - lastWarning >= TimeUnit.MINUTES.toNanos(1)) {
            lastWarning = System.nanoTime();
            warned = true;
            logger.warn(
                    "The consumer of the topic {} has stopped at a record that may be good, and skips nothing. It goes on when this is mended: {}",
                    topic,
                    outage.getMessage());
        }
        return failures++;
    }

    /** Called when a record that had been waited for is read. */
    synchronized void end() {
        if (warned) {
            logger.info("The consumer has read the record that it had stopped at.");
        }
        warned = false;
        failures = 0;
    }

    /** An error, because Spring's {@code ErrorHandlingDeserializer} would turn an exception into a skipped record. */
    private static final class Interrupted extends Error {
        private static final long serialVersionUID = 1L;

        Interrupted(InterruptedException cause) {
            super("The consumer was interrupted while it waited for the schema registry.", cause);
        }
    }
}
