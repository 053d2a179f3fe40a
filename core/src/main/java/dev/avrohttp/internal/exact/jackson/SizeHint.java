package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.concurrent.TimeUnit;

/** The size of a recent body, to start a buffer that seldom grows. */
final class SizeHint {
    private static final int MIN_SIZE = 128;

    /** No account refuses a first buffer of this size. */
    private static final int SMALL = 128 << 10;

    private static final long HINT_AGE = TimeUnit.MINUTES.toNanos(1);

    private int sizeHint = MIN_SIZE;

    /** When a large body was last seen. */
    private volatile long hintedAt;

    /** Charges the first buffer, and returns its size. A request has no way out once it is walked, so it is not walked in vain. */
    int reserve(WriteConditions conditions) {
        MemoryAccount account = conditions.account();
        int capacity = sizeHint;
        if (capacity <= SMALL) {
            account.charge(capacity);
            return capacity;
        }
        try {
            account.chargeArray(capacity);
            return account.holdsAny() ? capacity : SMALL;
        } catch (Fault refused) {
            // Bodies may have become smaller, and only a walk can show that.
            if (conditions.overflow() == null && System.nanoTime() - hintedAt < HINT_AGE) {
                throw JsonReason.MEMORY.exception();
            }
            return MIN_SIZE;
        }
    }

    void expect(long size) {
        int wanted = (int) Math.min(Limits.DEFAULT.maxBodySize(), Math.max(MIN_SIZE, size));
        if (sizeHint < wanted || sizeHint > 2 * wanted) {
            sizeHint = wanted;
        }
        if (wanted > SMALL) {
            hintedAt = System.nanoTime();
        }
    }

    /** Is told that a body has been too large to be walked, and says nothing of its size. */
    void renew() {
        expect(sizeHint);
    }
}
