package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.bytes.Fault;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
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

    /** Is told the name of each record that has to run on the interpreter. */
    public interface Fallbacks {
        void fellBack(String record);
    }

    public Compilation(boolean enabled, Fallbacks fallbacks) {
        this.enabled = enabled && System.getProperty("org.graalvm.nativeimage.imagecode") == null;
        this.fallbacks = fallbacks;
    }

    boolean covers(Binding binding) {
        return enabled && binding instanceof RecordBinding record && record.constructor() != null;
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
}
