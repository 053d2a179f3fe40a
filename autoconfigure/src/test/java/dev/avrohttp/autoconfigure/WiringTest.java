package dev.avrohttp.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.classes.Bookings;
import dev.avrohttp.classes.MvcBookingController;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Status;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.converter.HttpMessageConverter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WiringTest {
    private static final AutoConfigurations STARTER = AutoConfigurations.of(AvroHttpAutoConfiguration.class);

    private final WebApplicationContextRunner servlet = new WebApplicationContextRunner().withConfiguration(STARTER);
    private final ApplicationContextRunner plain = new ApplicationContextRunner().withConfiguration(STARTER);

    @Test
    void eachKindOfApplicationGetsItsOwnAdapters() {
        servlet.run(context -> assertThat(context)
                .hasBean("avroServerConvertersCustomizer")
                .hasBean("avroRestClientCustomizer")
                .doesNotHaveBean("avroProblemHandler")
                .doesNotHaveBean(CachedRegistry.class)
                .doesNotHaveBean(HttpMessageConverter.class));
        new ReactiveWebApplicationContextRunner()
                .withConfiguration(STARTER)
                .run(context -> assertThat(context)
                        .hasBean("avroProblemHandler")
                        .hasBean("avroCodecCustomizer")
                        .doesNotHaveBean("avroBodyAdvice"));
        plain.run(context -> assertThat(context)
                .hasBean("avroWebClientCustomizer")
                .hasBean("avroRestTemplateCustomizer")
                .doesNotHaveBean("avroBodyAdvice")
                .doesNotHaveBean("avroEndpoint"));
    }

    @Test
    void aCustomizerRunsAfterThePropertiesAndAnOwnCodecReplacesBoth() {
        Order order = Fixtures.order("x".repeat(100));
        byte[] datum = AvroCodec.create().adapter(Order.class).encode(order);
        ApplicationContextRunner customized = plain.withPropertyValues("avro.http.limits.max-body-size=1MB")
                .withBean(AvroCodecBuilderCustomizer.class, () -> builder -> builder.maxBodySize(50));
        customized.run(context -> assertThatThrownBy(() ->
                        context.getBean(AvroCodec.class).adapter(Order.class).decode(datum))
                .hasMessageContaining("max-body-size"));
        customized.withBean("own", AvroCodec.class, AvroCodec::create).run(context -> {
            assertThat(context).hasSingleBean(AvroCodec.class);
            assertThat(context.getBean(AvroCodec.class).adapter(Order.class).decode(datum))
                    .isEqualTo(order);
        });
    }

    @Test
    void thePropertyTurnsItAllOff() {
        servlet.withPropertyValues("avro.http.enabled=false", "avro.http.registry.url=http://127.0.0.1:1")
                .run(context -> assertThat(context.getBeanDefinitionNames())
                        .noneMatch(name -> name.toLowerCase(Locale.ROOT).contains("avro")));
    }

    @ParameterizedTest
    @CsvSource({
        "io.micrometer.core, avroMeters",
        "org.springframework.web.reactive, avroCodecCustomizer",
        "org.springframework.boot.restclient, avroRestClientCustomizer",
        "org.springframework.web.servlet, avroBodyAdvice",
        "org.springdoc, avroModelConverter",
        "org.springframework.boot.actuate, avroEndpoint",
        "org.springframework.boot.kafka, avroKafkaProducerCustomizer",
        "org.springframework.boot.health, avroRegistryHealthIndicator"
    })
    void anAbsentLibraryTakesOnlyItsOwnBeansAway(String library, String bean) {
        WebApplicationContextRunner full = servlet.withPropertyValues(
                "avro.http.registry.url=http://127.0.0.1:1", "management.endpoints.web.exposure.include=avro");
        full.run(context -> assertThat(context).hasBean(bean));
        full.withClassLoader(new FilteredClassLoader(library))
                .run(context -> assertThat(context).doesNotHaveBean(bean).hasSingleBean(AvroHttpContext.class));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "avroServerConvertersCustomizer",
                "avroClientConvertersCustomizer",
                "avroRestClientCustomizer",
                "avroRestTemplateCustomizer",
                "avroCodecCustomizer",
                "avroWebClientCustomizer",
                "avroJacksonModule",
                "avroBodyAdvice",
                "avroProblemConfigurer",
                "avroExchangeFilter",
                "avroExactRequestFilter",
                "avroExactAdvisor",
                "avroExactInterceptor",
                "avroMeters",
                "avroClassTrust",
                "avroModelConverter"
            })
    void aBeanBacksOffForTheUsersOwn(String name) {
        servlet.run(context -> assertThat(context).hasBean(name));
        servlet.withBean(name, String.class, () -> "own")
                .run(context -> assertThat(context.getBean(name)).isEqualTo("own"));
    }

    @ParameterizedTest
    @CsvSource({
        "limits.max-depth=0, from 1 to 1000",
        "metrics.baseline-rate=2, from 0 to 1",
        "container.codec=zip, deflate",
        "registry.url=localhost:8085, http or https"
    })
    void aWrongPropertyStopsStartUpWithTheFix(String property, String words) {
        plain.withPropertyValues("avro.http." + property)
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(words));
    }

    @Test
    void everyPropertyHasADescriptionForTheIde() throws IOException {
        JsonNode properties = JsonMapper.shared()
                .readTree(Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")))
                .path("properties");
        assertThat(properties)
                .hasSizeGreaterThan(20)
                .allSatisfy(property -> assertThat(property.path("description").asString(""))
                        .as(property.toString())
                        .endsWith("."));
        assertThat(properties.findValuesAsString("name"))
                .contains("avro.http.limits.max-body-size", "avro.http.registry.ssl-bundle");
    }

    @Test
    void generatedClassesAreTrustedBesideWhatWasAndNothingElseIs() {
        ClassSecurityValidator.ClassSecurityPredicate before = ClassSecurityValidator.getGlobal();
        ClassSecurityValidator.setGlobal(
                ClassSecurityValidator.builder().add(Thread.class).build());
        try {
            plain.withPropertyValues("avro.http.trust-generated-classes=false")
                    .run(context -> assertThatThrownBy(() -> ClassSecurityValidator.validate(Status.class))
                            .isInstanceOf(SecurityException.class));
            plain.withBean(
                            Order.class,
                            () -> Order.newBuilder(Order.newBuilder().setId("a").build())
                                    .build())
                    .run(context ->
                            assertThat(context.getBean(Order.class).getStatus()).isEqualTo(Status.NEW));
            assertThat(Stream.of(Thread.class, Status.class, File.class, GenericData.Record.class)
                            .filter(ClassSecurityValidator.getGlobal()::isTrusted))
                    .containsExactly(Thread.class, Status.class);
        } finally {
            ClassSecurityValidator.setGlobal(before);
        }
    }

    static class Service {
        void take(List<Order> orders) {}
    }

    @Test
    void theClassesInUseGetRuntimeHints() {
        plain.withBean(Service.class).run(context -> {
            GenerationContext generation = Mockito.mock(GenerationContext.class);
            Mockito.when(generation.getRuntimeHints()).thenReturn(new RuntimeHints());
            new RecordHints().processAheadOfTime(context.getBeanFactory()).applyTo(generation, null);
            assertThat(generation.getRuntimeHints())
                    .matches(RuntimeHintsPredicates.reflection()
                            .onType(dev.avrohttp.fixture.v1.Item.class)
                            .withMemberCategory(MemberCategory.ACCESS_DECLARED_FIELDS))
                    .matches(RuntimeHintsPredicates.reflection().onType(Status.class))
                    .matches(RuntimeHintsPredicates.resource().forResource("META-INF/avro/history/a/v1.avsc"));
        });
    }

    @Test
    void theOrdinaryBodiesOfAControllerGetRuntimeHints() {
        plain.withBean(MvcBookingController.class).run(context -> {
            GenerationContext generation = Mockito.mock(GenerationContext.class);
            Mockito.when(generation.getRuntimeHints()).thenReturn(new RuntimeHints());
            new RecordHints().processAheadOfTime(context.getBeanFactory()).applyTo(generation, null);
            assertThat(generation.getRuntimeHints())
                    .matches(
                            RuntimeHintsPredicates.reflection().onMethodInvocation(Bookings.Booking.class, "guestName"))
                    .matches(RuntimeHintsPredicates.reflection()
                            .onType(TypeReference.of(Bookings.class.getName() + "$Card")));
        });
    }

    /** A record that Avro did not generate has no fields to compile against. */
    public static class HandWritten implements SpecificRecord {
        private Object value = 1;

        @Override
        public void put(int position, Object next) {
            value = next;
        }

        @Override
        public Object get(int position) {
            return value;
        }

        @Override
        public Schema getSchema() {
            return Notation.schema(Notation.r("v:int"));
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aFallBackToTheInterpreterIsLoggedAndCounted(CapturedOutput output) {
        plain.withBean(SimpleMeterRegistry.class).run(context -> {
            assertThat(new Wire(context.getBean(AvroCodec.class))
                            .read(HandWritten.class, Wire.AVRO, new byte[] {4})
                            .get(0))
                    .isEqualTo(2);
            assertThat(context.getBean(MeterRegistry.class)
                            .get("avro.http.fallbacks")
                            .tag("record", "R")
                            .counter()
                            .count())
                    .isEqualTo(2);
            assertThat(output).contains("R runs on the interpreter");
        });
    }
}
