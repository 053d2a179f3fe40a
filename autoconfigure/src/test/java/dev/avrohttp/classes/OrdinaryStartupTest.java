package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonView;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.classes.Bookings.Booking;
import dev.avrohttp.classes.Bookings.PlainBooking;
import dev.avrohttp.classes.unsupported.Tagged;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Wire;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** What an application learns of its ordinary classes as it starts. */
@ExtendWith(OutputCaptureExtension.class)
class OrdinaryStartupTest {
    private static final String BY_PACKAGE = "avro.http.classes.packages=dev.avrohttp.classes";
    private static final String PREFERS_AVRO = Wire.CONTAINER + ", */*";

    private final WebApplicationContextRunner app = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    AvroHttpAutoConfiguration.class,
                    JacksonAutoConfiguration.class,
                    HttpMessageConvertersAutoConfiguration.class,
                    WebMvcAutoConfiguration.class));

    @AutoConfigurationPackage(basePackageClasses = Tagged.class)
    static class Scanned {}

    @RestController
    static class UntypedController {
        @PostMapping(path = "/slice", consumes = Wire.AVRO)
        void slice(@RequestBody Bookings.Slice<?> slice) {}
    }

    @RestController
    static class ViewController {
        @GetMapping(
                path = "/summary",
                produces = {Wire.JSON, Wire.AVRO})
        @JsonView(String.class)
        ResponseEntity<List<Booking>> summary() {
            return ResponseEntity.ok(List.of(Bookings.booking("a")));
        }

        @PostMapping("/role")
        String name(@RequestBody @JsonView(String.class) Booking booking) {
            return booking.guestName();
        }
    }

    record Extras(Map<String, Object> values) {}

    record Viewed(String name) {}

    @RestController
    static class UnmarkedController {
        @GetMapping("/plain")
        PlainBooking plain() {
            return new PlainBooking("a");
        }

        @GetMapping("/extras")
        Extras extras() {
            return new Extras(Map.of("a", 1));
        }

        @GetMapping("/viewed")
        @JsonView(String.class)
        Viewed viewed() {
            return new Viewed("a");
        }
    }

    static class OwnConverter implements WebMvcConfigurer {
        @Override
        public void configureMessageConverters(HttpMessageConverters.ServerBuilder converters) {
            converters.withJsonConverter(new JacksonJsonHttpMessageConverter(JsonMapper.builder()
                    .propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE)
                    .build()));
        }
    }

    static class EarlyUse {
        @Bean
        Schema bookingSchema(AvroCodec codec) {
            return codec.adapter(Booking.class).schema();
        }
    }

    @Test
    void aMarkedClassWithNoSchemaStopsStartUpOnlyWhereAMethodNamesAvro(CapturedOutput log) {
        app.withUserConfiguration(Scanned.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log.getAll())
                .contains(
                        Tagged.class.getName()
                                + " cannot be an Avro body. The property $.tags[] is an Object, or has a type argument that is not known. Declare its type, or hide the property with @JsonIgnore.");
        app.withBean(UntypedController.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("$.items[]", "It is a body of UntypedController.slice."));
    }

    @Test
    void aViewOnAMarkedClassStopsStartUpWhereAMethodNamesAvro() {
        app.withBean(ViewController.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll(Booking.class.getName(), "has a @JsonView", "ViewController."));
    }

    @Test
    void withNoStartUpCheckAViewKeepsABodyInJson() {
        MockMvcTester mvc = MockMvcTester.of(
                List.of(new ViewController()),
                builder -> builder.setMessageConverters(
                                new AvroHttpMessageConverter(), new JacksonJsonHttpMessageConverter())
                        .build());
        assertThat(mvc.get().uri("/summary").header("Accept", PREFERS_AVRO)).hasBodyTextEqualTo("[{}]");
        assertThat(mvc.post().uri("/role").contentType(Wire.AVRO).content(new byte[4]))
                .hasStatus(415);

        WebTestClient flux = WebTestClient.bindToController(new ViewController())
                .httpMessageCodecs(AvroHttpSetup::codecs)
                .build();
        flux.get()
                .uri("/summary")
                .header("Accept", PREFERS_AVRO)
                .exchange()
                .expectBody(String.class)
                .isEqualTo("[{}]");
        flux.post()
                .uri("/role")
                .contentType(MediaType.valueOf(Wire.AVRO))
                .bodyValue(new byte[4])
                .exchange()
                .expectStatus()
                .isEqualTo(415);
    }

    @Test
    void aPackageMakesBodiesOfItsClassesAndOneLineExplainsEachThatStaysJson(CapturedOutput log) {
        app.withBean(UnmarkedController.class).withPropertyValues(BY_PACKAGE).run(context -> {
            assertThat(log.getAll())
                    .contains(
                            "Extras stays JSON,",
                            "$.values[] is an Object",
                            "Viewed stays JSON,",
                            "UnmarkedController.viewed has a @JsonView");
            MockMvcTester mvc = MockMvcTester.from(context.getSourceApplicationContext());
            assertThat(mvc.get().uri("/plain").header("Accept", PREFERS_AVRO)).hasContentType(Wire.CONTAINER);
            assertThat(mvc.get().uri("/extras").header("Accept", PREFERS_AVRO))
                    .hasContentType(Wire.JSON)
                    .hasBodyTextEqualTo("{\"values\":{\"a\":1}}");
            assertThat(mvc.get().uri("/viewed").header("Accept", PREFERS_AVRO)).hasBodyTextEqualTo("{}");
            assertThat(log.getAll()).containsOnlyOnce("Extras stays JSON,").containsOnlyOnce("Viewed stays JSON,");
        });
        app.withBean(UnmarkedController.class)
                .run(context -> assertThat(MockMvcTester.from(context.getSourceApplicationContext())
                                .get()
                                .uri("/plain")
                                .header("Accept", PREFERS_AVRO))
                        .hasContentType(Wire.JSON));
    }

    @Test
    void aPatternIsNotTakenForAPackage() {
        app.withPropertyValues("avro.http.classes.packages=com.example.*")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("avro.http.classes.packages", "no wildcard"));
    }

    @Test
    void theMapperIsTheOneThatWritesTheServersJson() {
        app.withBean(OwnConverter.class)
                .run(context -> assertThat(context.getBean(AvroCodec.class)
                                .adapter(Booking.class)
                                .schema()
                                .getField("GuestName"))
                        .isNotNull());
        app.withUserConfiguration(EarlyUse.class)
                .run(context -> assertThat(context).hasNotFailed());
        app.withBean(OwnConverter.class)
                .withUserConfiguration(EarlyUse.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContaining("Pass that mapper to AvroCodec.Builder.mapper."));
    }

    @Test
    void openApiListsAvroForTheClassesThatHaveIt() {
        app.withPropertyValues(BY_PACKAGE).run(context -> {
            GlobalOperationCustomizer customizer = context.getBean(GlobalOperationCustomizer.class);
            assertThat(describe(customizer, "plain")).containsOnlyKeys(Wire.JSON, Wire.AVRO, Wire.AVRO_JSON);
            assertThat(describe(customizer, "extras")).containsOnlyKeys("*/*");
        });
    }

    private static Content describe(GlobalOperationCustomizer customizer, String method) throws NoSuchMethodException {
        Content content = new Content().addMediaType("*/*", new io.swagger.v3.oas.models.media.MediaType());
        customizer.customize(
                new Operation().responses(new ApiResponses().addApiResponse("200", new ApiResponse().content(content))),
                new HandlerMethod(new UnmarkedController(), UnmarkedController.class.getDeclaredMethod(method)));
        return content;
    }
}
