package dev.avrohttp.internal.exact.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;

class KnownModulesTest {

    /** If this fails, read what the module does with the field, as for Jackson's own in {@code KnownFieldsTest}. */
    @Test
    void everyClassOfAModuleIsThereAndEveryFieldIsListed() {
        assertThat(new KnownFields(KnownClasses.MODULES).classNames())
                .isNotEmpty()
                .flatMap(name -> KnownFields.JACKSON.unlisted(ClassUtils.resolveClassName(name, null)))
                .isEmpty();
    }
}
