package dev.avrohttp.internal.exact.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.cfg.PackageVersion;
import tools.jackson.databind.ser.jdk.StringSerializer;
import tools.jackson.databind.ser.jdk.UUIDSerializer;

class KnownFieldsTest {
    private static final String WITHOUT_AS_BINARY = """
            databind.ser.jdk.UUIDSerializer
            databind.ser.std.StdSerializer _handledType
            """;

    private static boolean isPresent(String name) {
        return ClassUtils.isPresent(name, null);
    }

    private static UUIDSerializer asBinary() {
        UUIDSerializer serializer = new UUIDSerializer();
        ReflectionTestUtils.setField(serializer, "_asBinary", true);
        return serializer;
    }

    /** If this fails, read what Jackson does with the field. Then list it, with an exclamation mark unless compiled code does the same. */
    @Test
    void everyFieldOfEveryClassThatIsTakenOverIsListed() {
        List<Field> unlisted = KnownFields.JACKSON.classNames().stream()
                .filter(KnownFieldsTest::isPresent)
                .flatMap(name -> KnownFields.JACKSON.unlisted(ClassUtils.resolveClassName(name, null)).stream())
                .distinct()
                .toList();

        assertThat(unlisted).as("Jackson %s", PackageVersion.VERSION).isEmpty();
    }

    @Test
    void noClassHasMovedButTheOneThatJacksonHasRenamed() {
        assertThat(new KnownFields(KnownClasses.LIST).classNames())
                .filteredOn(name -> !isPresent(name))
                .isSubsetOf("tools.jackson.databind.ser.std.StdConvertingSerializer");
    }

    @Test
    void anUnknownFieldIsFoundAndCountsOnlyWhereItIsSet() {
        KnownFields earlier = new KnownFields(WITHOUT_AS_BINARY);

        assertThat(earlier.unlisted(UUIDSerializer.class))
                .extracting(Field::getName)
                .containsExactly("_asBinary");
        assertThat(earlier.cover(new UUIDSerializer())).isTrue();
        assertThat(earlier.cover(asBinary())).isFalse();
        assertThat(KnownFields.JACKSON.cover(asBinary())).isTrue();
    }

    @Test
    void aClassThatIsNotListedIsNotKnownThoughItAddsNoField() {
        assertThat(new KnownFields(WITHOUT_AS_BINARY).cover(StringSerializer.instance))
                .isFalse();
        assertThat(KnownFields.JACKSON.cover(new UUIDSerializer() {})).isFalse();
    }
}
