package dev.avrohttp.internal.binary;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.Shape;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NativeDetector;

/** Decides what is compiled, and reports what was meant to be and is not. */
public final class Compilation {

    private static final Log logger = LogFactory.getLog(Compilation.class);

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
        this.enabled = enabled && !NativeDetector.inNativeImage();
        this.fallbacks = fallbacks;
    }

    boolean covers(Shape shape) {
        return enabled && shape instanceof RecordShape record && record.constructor() != null;
    }

    boolean takePeerTurn() {
        long next = nextTurn.get();
        long now = System.nanoTime();
        return now - next >= 0 && nextTurn.compareAndSet(next, now + PEER_INTERVAL);
    }

    <T> @Nullable T attempt(Shape shape, Callable<T> compiler) {
        try {
            return compiler.call();
        } catch (Exception | LinkageError ex) {
            String name = shape.schema().getFullName();
            logger.warn(name + " runs on the interpreter, since it could not be compiled: " + Fault.complaint(ex));
            fallbacks.fellBack(name);
            return null;
        }
    }
}
