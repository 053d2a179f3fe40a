package dev.avrohttp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.avrohttp");

    /** A package may use only those on earlier lines. */
    private static final List<String> LAYERS = List.of(
            "",
            "internal",
            "internal.schema",
            "internal.shape",
            "internal.binary",
            "internal.json internal.lossless",
            "internal.codec",
            "internal.framing",
            "internal.http",
            "internal.mvc internal.client internal.reactive",
            "internal.discovery compatibility",
            "internal.registry internal.observe internal.openapi",
            "kafka",
            "autoconfigure");

    private static int layerOf(JavaClass type) {
        String name = type.getPackageName().replaceFirst("dev\\.avrohttp\\.?", "");
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " has no layer"));
    }

    @Test
    void dependenciesPointOneWay() {
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> {
                            JavaClass from = use.getOriginClass();
                            JavaClass to = use.getTargetClass().getBaseComponentType();
                            // The check of earlier schemas is one unit, of which a part is public.
                            boolean oneUnit = from.getPackageName().equals(to.getPackageName())
                                    || LAYERS.get(layerOf(from)).contains("compatibility");
                            return to.getPackageName().startsWith("dev.avrohttp")
                                    && layerOf(to) >= layerOf(from) + (oneUnit ? 1 : 0);
                        }))
                .isEmpty();
    }

    @Test
    void theCodecKnowsNoHttpAndTheProtocolNoWebStack() {
        noClasses()
                .that()
                .resideInAnyPackage("..schema", "..shape", "..binary", "..json", "..lossless", "..codec", "..framing")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework.http..", "org.springframework.web..", "org.springframework.boot..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("dev.avrohttp.internal.http")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "jakarta.servlet..",
                        "reactor..",
                        "org.springframework.web.servlet..",
                        "org.springframework.web.reactive..",
                        "org.springframework.boot..",
                        "io.micrometer..")
                .check(CLASSES);
    }

    @Test
    void thePublicTypesAreTheDocumentedOnes() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getPackageName().contains(".internal"))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "AvroMediaTypes",
                        "AvroHttpException",
                        "Reason",
                        "AvroRequestException",
                        "Lossless",
                        "SchemaHistory",
                        "Compatibility",
                        "IncompatibleSchemaException",
                        "AvroKafkaSerializer",
                        "AvroKafkaDeserializer",
                        "AvroHttpAutoConfiguration");
    }
}
