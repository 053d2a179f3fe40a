package dev.avrohttp.internal.codec.support;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made once, on first use. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> factory;
    private final Lock lock = new ReentrantLock();
    private volatile @Nullable T value;

    public Lazy(Supplier<T> factory) {
        this.factory = factory;
    }

    @Override
    public T get() {
        T made = value;
        return made == null ? make() : made;
    }

    private T make() {
        lock.lock();
        try {
            T made = value;
            if (made == null) {
                made = factory.get();
                value = made;
            }
            return made;
        } finally {
            lock.unlock();
        }
    }
}
