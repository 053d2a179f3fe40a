package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.support.Fault;
import org.junit.jupiter.api.Test;

class MemoryQueueTest {
    private static final int MB = 1 << 20;

    private final MemoryBudget budget = new MemoryBudget(160 * MB);

    @Test
    void aLoneArrayMayFillTheBudget() {
        try (MemoryAccount alone = budget.open()) {
            alone.chargeArray(150 * MB);
            assertThat(budget.used()).isGreaterThanOrEqualTo(150 * MB);
        }
        assertThat(budget.used()).isZero();
    }

    @Test
    void aLargeArrayNeedsRoomToSpareAndSmallObjectsDoNot() {
        try (MemoryAccount other = budget.open();
                MemoryAccount array = budget.open();
                MemoryAccount objects = budget.open()) {
            other.charge(110 * MB);
            assertThatExceptionOfType(Fault.class)
                    .isThrownBy(() -> array.chargeArray(16 * MB))
                    .extracting(Fault::getReason)
                    .isEqualTo(Reason.OVERLOADED);
            objects.charge(40 * MB);
            assertThat(budget.used()).isBetween(150L * MB, 151L * MB);
        }
        assertThat(budget.used()).isZero();
    }
}
