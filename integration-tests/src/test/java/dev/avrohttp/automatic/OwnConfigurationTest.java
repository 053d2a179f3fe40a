package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Stack;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.util.DigestUtils;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.client.RestClient;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import org.springframework.web.util.ContentCachingRequestWrapper;
import tools.jackson.databind.json.JsonMapper;

/** Automatic mode in an application with advice, filters and converters of its own. */
class OwnConfigurationTest {
    private static final ParameterizedTypeReference<List<Store.Item>> ITEMS = new ParameterizedTypeReference<>() {};

    /** Wraps answers, but only for exactly Jackson's converter. */
    @ControllerAdvice
    @Order(Ordered.HIGHEST_PRECEDENCE)
    static class Wrapping extends RequestBodyAdviceAdapter implements ResponseBodyAdvice<Object> {
        @Override
        public boolean supports(
                MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
            return converter.equals(JacksonJsonHttpMessageConverter.class);
        }

        @Override
        public boolean supports(MethodParameter result, Class<? extends HttpMessageConverter<?>> converter) {
            return converter.equals(JacksonJsonHttpMessageConverter.class);
        }

        @Override
        public Object afterBodyRead(
                Object body,
                HttpInputMessage message,
                MethodParameter parameter,
                Type type,
                Class<? extends HttpMessageConverter<?>> converter) {
            return ((List<?>) body).subList(0, 9);
        }

        @Override
        public Object beforeBodyWrite(
                Object body,
                MethodParameter result,
                MediaType selected,
                Class<? extends HttpMessageConverter<?>> converter,
                ServerHttpRequest request,
                ServerHttpResponse response) {
            return new Store.Envelope<>(body, "advice");
        }
    }

    /** Notes whether the JSON that a handler has read is what the caller has signed. */
    static class Verifier implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            ContentCachingRequestWrapper caching = new ContentCachingRequestWrapper((HttpServletRequest) request, 0);
            chain.doFilter(caching, response);
            String body = caching.getContentAsString();
            SIGNATURES.add(body.startsWith("[{")
                    && DigestUtils.md5DigestAsHex(caching.getContentAsByteArray())
                            .equals(caching.getHeader("Signature")));
        }
    }

    private static final List<Boolean> SIGNATURES = new CopyOnWriteArrayList<>();

    /** A subclass may do anything, as this one does. */
    static class Shortening {
        @Bean
        JacksonJsonHttpMessageConverter shortening(JsonMapper mapper) {
            return new JacksonJsonHttpMessageConverter(mapper) {
                @Override
                protected void writeInternal(
                        Object value, ResolvableType type, HttpOutputMessage message, Map<String, Object> hints)
                        throws IOException {
                    super.writeInternal(((List<?>) value).subList(0, 7), type, message, hints);
                }
            };
        }
    }

    /** Each call has the given result. Returns the last exchange. */
    private static <T> String lastOfThree(App server, String property, ParameterizedTypeReference<T> type, T expected)
            throws IOException {
        try (App caller = App.start(null, List.of(), ON, property);
                Wiretap wire = new Wiretap(server)) {
            RestClient client = caller.bean(RestClient.Builder.class)
                    .defaultHeader(
                            "Signature",
                            DigestUtils.md5DigestAsHex(JsonMapper.shared().writeValueAsBytes(items(10))))
                    .build();
            for (int i = 0; i < 3; i++) {
                assertThat(client.post()
                                .uri(wire.url() + "/items")
                                .body(items(10))
                                .retrieve()
                                .body(type))
                        .isEqualTo(expected);
            }
            return wire.last().toString();
        }
    }

    @Test
    void adviceFindsJacksonsConverter() throws IOException {
        try (App server = App.start(Stack.MVC, List.of(Store.class, Wrapping.class), ON)) {
            assertThat(lastOfThree(
                            server,
                            ON,
                            new ParameterizedTypeReference<>() {},
                            new Store.Envelope<>(items(9), "advice")))
                    .isEqualTo("bare -> 200 bare");
        }
    }

    @Test
    void aFilterSeesTheJsonThatWasSigned() throws IOException {
        try (App server = App.start(Stack.MVC, List.of(Store.class, Verifier.class), ON)) {
            assertThat(lastOfThree(server, ON, ITEMS, items(10))).isEqualTo("json -> 200 bare");
            await().untilAsserted(() -> assertThat(SIGNATURES).containsExactly(true, true, true));
        }
    }

    @Test
    void aConverterOfTheApplicationsOwnKeepsItsJson() throws IOException {
        try (App server = App.start(Stack.MVC, List.of(Store.class, Shortening.class), ON)) {
            assertThat(lastOfThree(server, ON, ITEMS, items(7))).isEqualTo("json -> 200 json");
        }
    }

    @Test
    void aFilterThatTagsAnswersGetsJsonAndAClientCanExcludeAHost() throws IOException {
        try (App server = App.start(Stack.MVC, List.of(Store.class, ShallowEtagHeaderFilter.class), ON)) {
            assertThat(lastOfThree(server, ON, ITEMS, items(10))).isEqualTo("bare -> 200 json");
            for (String pattern : List.of("127.0.*/it*", "127.0.0.1:8081", "http://127.0.0.1:*/it*")) {
                assertThat(lastOfThree(server, "avro.http.automatic.exclude=" + pattern, ITEMS, items(10)))
                        .as(pattern)
                        .isEqualTo("json -> 200 json");
            }
        }
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        ResponseEntity<String> handle(Exception ex) {
            return ResponseEntity.internalServerError().body("failed");
        }
    }

    @ParameterizedTest
    @EnumSource
    void withoutThePropertyAnUnmarkedClassIsRefusedWhateverHandlesExceptions(Stack stack) throws IOException {
        try (App on = App.start(stack, List.of(Store.class), ON);
                App off = App.start(stack, List.of(Store.class, CatchAll.class));
                Wiretap wire = new Wiretap(on)) {
            on.bean(RestClient.Builder.class)
                    .build()
                    .get()
                    .uri(wire.url() + "/items")
                    .retrieve()
                    .body(ITEMS);
            for (String path : List.of("/items", "/1/body")) {
                Curl.Answer answer = off.curl(path)
                        .post("application/avro-exact", wire.last().answered());
                answer.isProblem(415, "$", "Automatic mode is off", "Send the body as JSON");
                assertThat(answer.header("Avro-Request")).isEqualTo("json");
            }
            assertThat(off.bean(Store.class).handled).hasValue(0);
        }
    }

    @AvroRecord
    @JsonInclude(JsonInclude.Include.NON_NULL)
    static class MarkedPatch {
        public Optional<String> name;
        public Optional<String> email;
    }

    @RestController
    static class Patches {
        @PatchMapping("/marked")
        MarkedPatch patch(@RequestBody MarkedPatch patch) {
            return patch;
        }

        @PatchMapping(path = "/named", consumes = "application/avro", produces = "application/avro")
        MarkedPatch named(@RequestBody MarkedPatch patch) {
            return patch;
        }
    }

    @ParameterizedTest
    @EnumSource
    void withoutThePropertyAMarkedClassIsExactUnlessAHandlerNamesAvro(Stack stack) throws IOException {
        MarkedPatch patch = new MarkedPatch();
        patch.name = Optional.of("Ada");
        try (App server = App.start(stack, List.of(Patches.class, Store.class));
                App caller = App.start(null, List.of());
                Wiretap wire = new Wiretap(server)) {
            RestClient rest =
                    caller.bean(RestClient.Builder.class).baseUrl(wire.url()).build();
            WebClient web =
                    caller.bean(WebClient.Builder.class).baseUrl(wire.url()).build();
            Function<String, MarkedPatch> call = path -> stack == Stack.MVC
                    ? rest.patch().uri(path).body(patch).retrieve().body(MarkedPatch.class)
                    : web.patch()
                            .uri(path)
                            .bodyValue(patch)
                            .retrieve()
                            .bodyToMono(MarkedPatch.class)
                            .block();

            assertThat(List.of(call.apply("/marked"), call.apply("/marked")))
                    .allMatch(answer -> answer.name.equals(patch.name) && answer.email == null);
            assertThat(wire.take())
                    .containsExactly("avro -> 415 json", "container -> 200 container", "bare -> 200 bare");

            assertThat(List.of(call.apply("/named"), call.apply("/named")))
                    .allMatch(answer -> answer.name.equals(patch.name));
            assertThat(wire.take()).containsExactly("avro -> 200 avro", "avro -> 200 avro");

            rest.post().uri("/items").body(items(10)).retrieve().body(ITEMS);
            assertThat(wire.last().request().headerNames()).noneMatch(name -> name.startsWith("Avro"));
        }
    }
}
