package dev.avrohttp.internal.exact.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpecializerTest {

    private record Adding(List<Object> to, int times) implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object value) {
            for (int i = 0; i < times; i++) {
                to.add(value);
            }
        }
    }

    /** A part that cannot be copied still works, so only this test and the benchmarks would show it. */
    @Test
    void eachCopyHasAClassOfItsOwnAndThePartsOfItsRecord() throws Throwable {
        List<Object> added = new ArrayList<>();
        ValueWriter once = Specializer.writer(new Adding(added, 1));
        ValueWriter twice = Specializer.writer(new Adding(added, 2));

        once.write(null, "a");
        twice.write(null, "b");

        assertThat(added).containsExactly("a", "b", "b");
        assertThat(once.getClass()).matches(Class::isHidden).isNotEqualTo(twice.getClass());
    }
}
