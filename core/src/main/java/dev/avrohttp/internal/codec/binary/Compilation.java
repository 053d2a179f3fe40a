package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides what is compiled, and reports what was meant to be and is not. */
public final class Compilation {

    private static final Logger logger = LoggerFactory.getLogger(Compilation.class);

    /** A peer's schema is compiled after this many records, if it is no larger than this, and one a second at most. */
    static final int WARM_AFTER = 256;

    static final int MAX_PEER_SCHEMA = 64 << 10;
    private static final long PEER_INTERVAL = TimeUnit.SECONDS.toNanos(1);

    private final boolean enabled;
    private final Fallbacks fallbacks;
    private final AtomicLong nextTurn = new AtomicLong(System.nanoTime());

    /** Is told a record's name when it cannot be compiled, and each time that the interpreter makes up for its compiled code. */
    public interface Fallbacks {
        void fellBack(String record);
    }

    public Compilation(boolean enabled, Fallbacks fallbacks) {
        this.enabled = enabled && System.getProperty("org.graalvm.nativeimage.imagecode") == null;
        this.fallbacks = fallbacks;
    }

    boolean covers(Binding binding) {
        if (binding instanceof UnionBinding union) {
            return union.branches().stream().anyMatch(this::covers);
        }
        return enabled
                && binding instanceof RecordBinding record
                && (record.constructor() != null || record.access() != null);
    }

    boolean takePeerTurn() {
        long next = nextTurn.get();
        long now = System.nanoTime();
        return now - next >= 0 && nextTurn.compareAndSet(next, now + PEER_INTERVAL);
    }

    <T> @Nullable T attempt(Binding binding, Callable<T> compiler) {
        try {
            return compiler.call();
        } catch (Exception | LinkageError ex) {
            String name = binding.schema().getFullName();
            logger.warn(name + " runs on the interpreter, since it could not be compiled: " + Fault.complaint(ex));
            fallbacks.fellBack(name);
            return null;
        }
    }

    /** Compiled code failed on a value that the interpreter then took. The exception's message is left out: it may quote the value. */
    void recovered(Binding binding, Exception failure, AtomicBoolean logged) {
        String name = binding.schema().getFullName();
        if (!logged.getAndSet(true)) {
            logger.warn(
                    "The compiled code for {} threw {}, and the slower interpreter then handled the same value correctly. "
                            + "This happens if a generic record stands in for a generated one. Otherwise, please report it. "
                            + "Further cases are only counted, in avro.http.fallbacks.",
                    name,
                    failure.getClass().getName());
        }
        fallbacks.fellBack(name);
    }
}
