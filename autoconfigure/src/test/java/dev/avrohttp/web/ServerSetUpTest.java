package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.ORDER_JSON;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Wire;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.codec.json.JacksonJsonDecoder;
import org.springframework.http.codec.json.JacksonJsonEncoder;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.client.RestClient;
import org.springframework.web.filter.CommonsRequestLoggingFilter;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.reactive.config.EnableWebFlux;
import org.springframework.web.reactive.config.WebFluxConfigurationSupport;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import tools.jackson.databind.json.JsonMapper;

/** One contract over the ways in which an application replaces, wraps or reorders what Boot sets up on a server. */
@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings("removal")
class ServerSetUpTest {

    @EnableWebMvc
    static class OwnMvc {
        @Bean
        RouterFunction<ServerResponse> route() {
            return RouterFunctions.route()
                    .POST(
                            "/route",
                            request -> ServerResponse.ok().body(request.body(dev.avrohttp.fixture.v1.Order.class)))
                    .build();
        }
    }

    static class MvcSubclass extends WebMvcConfigurationSupport {}

    static class ReplacedConverters implements WebMvcConfigurer {
        @Override
        public void extendMessageConverters(List<HttpMessageConverter<?>> converters) {
            converters.clear();
            converters.add(new JacksonJsonHttpMessageConverter());
        }
    }

    static class JacksonFirst implements WebMvcConfigurer {
        @Override
        public void configureMessageConverters(HttpMessageConverters.ServerBuilder builder) {
            builder.configureMessageConvertersList(all -> all.add(0, new JacksonJsonHttpMessageConverter()));
        }
    }

    static class OwnBeans {
        @Bean
        JsonMapper mapper() {
            return JsonMapper.builder().build();
        }

        @Bean
        AvroCodec codec() {
            return AvroCodec.builder().compression(true).build();
        }

        @Bean
        AvroHttpMessageConverter converter(AvroCodec codec) {
            return new AvroHttpMessageConverter(codec);
        }
    }

    static class BufferingFilters {
        @Bean
        ShallowEtagHeaderFilter tags() {
            return new ShallowEtagHeaderFilter();
        }

        @Bean
        CommonsRequestLoggingFilter log() {
            CommonsRequestLoggingFilter filter = new CommonsRequestLoggingFilter();
            filter.setIncludePayload(true);
            return filter;
        }
    }

    @EnableWebFlux
    static class OwnWebFlux {}

    static class WebFluxSubclass extends WebFluxConfigurationSupport {}

    static class ReplacedCodecs implements WebFluxConfigurer {
        @Override
        public void configureHttpMessageCodecs(ServerCodecConfigurer codecs) {
            codecs.registerDefaults(false);
            codecs.customCodecs().register(new JacksonJsonEncoder());
            codecs.customCodecs().register(new JacksonJsonDecoder());
        }
    }

    /** An application's catch-all must not swallow the handshake. */
    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        ResponseEntity<Map<String, String>> handle(Exception ex) {
            return ResponseEntity.status(418).body(Map.of("error", String.valueOf(ex.getMessage())));
        }
    }

    static Stream<Arguments> setUps() {
        return Stream.concat(
                Stream.of(
                                OwnMvc.class,
                                MvcSubclass.class,
                                ReplacedConverters.class,
                                JacksonFirst.class,
                                OwnBeans.class,
                                BufferingFilters.class)
                        .map(type -> Arguments.of(Stack.MVC, type)),
                Stream.of(OwnWebFlux.class, WebFluxSubclass.class, ReplacedCodecs.class, OwnBeans.class)
                        .map(type -> Arguments.of(Stack.WEBFLUX, type)));
    }

    private static App start(Stack stack, Class<?>... beans) {
        return App.start(
                stack,
                Stream.concat(Stream.of(stack == Stack.MVC ? MvcShop.class : FluxShop.class), Stream.of(beans))
                        .toList(),
                "spring.main.lazy-initialization=true");
    }

    @ParameterizedTest
    @MethodSource("setUps")
    void everyFormatWorksAcrossVersions(Stack stack, Class<?> setUp, CapturedOutput output) {
        try (App app = start(stack, setUp, CatchAll.class)) {
            RestClient client = AvroHttpSetup.restClient(RestClient.builder())
                    .baseUrl(app.url())
                    .build();
            SetUpContract.assertVersionsResolve(SetUpContract.of(client), app);
            assertThat(app.curl("/echo")
                            .post(Wire.JSON, ORDER_JSON)
                            .is(200, Wire.JSON)
                            .text())
                    .isEqualTo(ORDER_JSON);
            assertThat(app.curl("/order")
                            .accept(Wire.AVRO_JSON)
                            .get()
                            .is(200, Wire.AVRO_JSON)
                            .text())
                    .isEqualTo(ORDER_JSON);
            assertThat(app.curl("/map")
                            .post(Wire.JSON, "{'k':" + ORDER_JSON + "}")
                            .text())
                    .isEqualTo("{\"k\":" + ORDER_JSON + "}");
            assertThat(app.curl("/echo")
                            .accept(Wire.AVRO)
                            .post(Wire.JSON, "{}")
                            .is(418, Wire.JSON)
                            .text())
                    .contains("$.id");
            if (setUp == OwnMvc.class) {
                assertThat(SetUpContract.of(client)
                                .post("/route", SetUpContract.unseen("r"))
                                .getId())
                        .isEqualTo("r");
            }
        }
        assertThat(output).doesNotContain("cannot handle an Avro record");
    }

    static class BareMapper implements WebMvcConfigurer {
        @Override
        public void configureMessageConverters(HttpMessageConverters.ServerBuilder builder) {
            builder.withJsonConverter(
                    new JacksonJsonHttpMessageConverter(JsonMapper.builder().build()));
        }
    }

    static class BareEncoder implements WebFluxConfigurer {
        @Override
        public void configureHttpMessageCodecs(ServerCodecConfigurer codecs) {
            codecs.defaultCodecs()
                    .jacksonJsonEncoder(
                            new JacksonJsonEncoder(JsonMapper.builder().build()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aMapperThatIsNoBeanIsNamedAtStartUp(Stack stack, CapturedOutput output) {
        try (App app = start(stack, stack == Stack.MVC ? BareMapper.class : BareEncoder.class)) {
            assertThat(output).contains("cannot handle an Avro record", "addModule(new AvroJacksonModule())");
            assertThat(app.curl("/order").get().text()).isEqualTo(ORDER_JSON);
        }
    }

    record Envelope(int code, Object body) {}

    @ControllerAdvice
    static class Wrapping implements ResponseBodyAdvice<Object> {
        @Override
        public boolean supports(MethodParameter type, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }

        @Override
        public Object beforeBodyWrite(
                Object body,
                MethodParameter type,
                MediaType selected,
                Class<? extends HttpMessageConverter<?>> converter,
                ServerHttpRequest request,
                ServerHttpResponse response) {
            return new Envelope(0, body);
        }
    }

    @Test
    void anEnvelopeAroundARecordIsJson() {
        try (App app = start(Stack.MVC, Wrapping.class)) {
            for (String accept : List.of("*/*", Wire.JSON, Wire.AVRO, Wire.AVRO + ", */*")) {
                assertThat(app.curl("/order")
                                .accept(accept)
                                .get()
                                .is(200, Wire.JSON)
                                .text())
                        .isEqualTo("{\"code\":0,\"body\":" + ORDER_JSON + "}");
            }
            assertThat(app.curl("/list").post(Wire.JSON, "[" + ORDER_JSON + "]").text())
                    .isEqualTo("{\"code\":0,\"body\":[" + ORDER_JSON + "]}");
        }
    }
}
