package dev.avrohttp.internal.codec.schema;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroLibraryTest {
    @ParameterizedTest
    @ValueSource(strings = {"1.11.3", "1.9.2", "1.10.12"})
    void anOlderAvroIsRefusedWithTheRemedy(String version) {
        assertThatIllegalStateException()
                .isThrownBy(() -> AvroLibrary.requireSupported(version))
                .withMessageContainingAll("1.11.4 or later", version, "org.apache.avro:avro");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.11.4", "1.11.10", "1.12.0", "1.13.0-SNAPSHOT", "2.0.0", "unknown"})
    void anyOtherPasses(String version) {
        assertThatCode(() -> AvroLibrary.requireSupported(version)).doesNotThrowAnyException();
    }
}
