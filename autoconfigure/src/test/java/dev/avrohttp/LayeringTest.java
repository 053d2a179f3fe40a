package dev.avrohttp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.avrohttp");

    /** A package may use only those on earlier lines. */
    private static final List<String> LAYERS = List.of(
            "",
            "internal.codec.support",
            "internal.codec.memory",
            "internal.codec.io",
            "internal.codec.schema internal.codec.compression",
            "internal.codec.projection",
            "internal.codec.binding",
            "internal.codec.binary",
            "internal.codec.json internal.codec.lossless internal.exact.form",
            "internal.codec.type",
            "internal.codec.container internal.marked internal.exact.jackson",
            "internal.codec",
            "internal.web.http",
            "internal.jackson internal.web.body internal.history internal.registry",
            "internal.web.client internal.web.server internal.web.reactor",
            "internal.web.client.blocking internal.web.client.reactive internal.web.server.servlet internal.web.server.reactive",
            "internal.web.client.feign internal.observe internal.kafka",
            "jackson spring kafka compatibility tools internal.discovery",
            "internal.actuator internal.openapi",
            "autoconfigure");

    private static int layerOf(JavaClass type) {
        String name = type.getPackageName().replaceFirst("dev\\.avrohttp\\.?", "");
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " has no layer"));
    }

    /** These public types name the class that implements them, or that they are the face of. */
    private static final Set<String> FRONTS = Set.of("AvroCodec", "AvroRequestException", "HistoryCheck");

    @Test
    void dependenciesPointOneWay() {
        assertThat(CLASSES.stream()
                        .filter(type -> !FRONTS.contains(type.getSimpleName()))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> {
                            JavaClass from = use.getOriginClass();
                            JavaClass to = use.getTargetClass().getBaseComponentType();
                            return to.getPackageName().startsWith("dev.avrohttp")
                                    && !from.getPackageName().equals(to.getPackageName())
                                    && layerOf(to) >= layerOf(from);
                        }))
                .isEmpty();
    }

    @Test
    void theCodecKnowsNoSpringAndTheProtocolNoWebStack() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.avrohttp.internal.codec..", "dev.avrohttp.internal.exact.form")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "tools.jackson.databind..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("..web.http", "..web.body", "..web.client", "..web.server")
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
                        "AvroCodec",
                        "Builder",
                        "TrainDictionary",
                        "AvroAdapter",
                        "AvroRecord",
                        "AvroJacksonModule",
                        "AvroHttpMessageConverter",
                        "AvroHttpMessageReader",
                        "AvroHttpMessageWriter",
                        "AvroHttpSetup",
                        "AvroFeignCapability",
                        "AvroRequestMatchers",
                        "AvroCodecBuilderCustomizer",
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
                        "AvroKafkaSerde",
                        "AvroHttpAutoConfiguration");
    }
}
