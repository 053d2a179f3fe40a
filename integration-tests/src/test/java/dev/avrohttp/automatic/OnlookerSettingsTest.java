package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.automatic.Store.Item;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import feign.Logger;
import io.netty.channel.ChannelDuplexHandler;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reactivestreams.Publisher;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.cloud.openfeign.FeignClientBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.InterceptingClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ClientHttpResponseDecorator;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.mock.web.DelegatingServletInputStream;
import org.springframework.mock.web.DelegatingServletOutputStream;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

/** An onlooker keeps a route JSON, the endpoint names it, and two properties say where Avro may go. */
class OnlookerSettingsTest {
    private static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {};
    private static final String ENDPOINT = "management.endpoints.web.exposure.include=avro";
    private static final String SAFE = "avro.http.automatic.binary-safe=";

    /** Wraps answers, and reads the requests under {@code /admin}. */
    static class ServletAudit implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            HttpServletRequest http = (HttpServletRequest) request;
            byte[] body = http.getRequestURI().startsWith("/admin")
                    ? http.getInputStream().readAllBytes()
                    : null;
            chain.doFilter(
                    new HttpServletRequestWrapper(http) {
                        @Override
                        public ServletInputStream getInputStream() throws IOException {
                            return new DelegatingServletInputStream(
                                    body == null ? super.getInputStream() : new ByteArrayInputStream(body));
                        }
                    },
                    new HttpServletResponseWrapper((HttpServletResponse) response) {
                        @Override
                        public ServletOutputStream getOutputStream() throws IOException {
                            return new DelegatingServletOutputStream(super.getOutputStream());
                        }
                    });
        }
    }

    static class ReactiveAudit implements WebFilter {
        @Override
        public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
            Flux<DataBuffer> body = exchange.getRequest().getBody();
            Mono<Flux<DataBuffer>> passed =
                    exchange.getRequest().getPath().value().startsWith("/admin")
                            ? DataBufferUtils.join(body).map(Flux::just)
                            : Mono.just(body.hide());
            return passed.flatMap(buffers -> chain.filter(exchange.mutate()
                    .request(new ServerHttpRequestDecorator(exchange.getRequest()) {
                        @Override
                        public Flux<DataBuffer> getBody() {
                            return buffers;
                        }
                    })
                    .response(new ServerHttpResponseDecorator(exchange.getResponse()) {
                        @Override
                        public Mono<Void> writeWith(Publisher<? extends DataBuffer> written) {
                            return super.writeWith(Flux.from(written));
                        }
                    })
                    .build()));
        }
    }

    static class Tap extends ChannelDuplexHandler {}

    static class Tapped {
        @Bean
        WebServerFactoryCustomizer<NettyReactiveWebServerFactory> tap() {
            return factory -> factory.addServerCustomizers(
                    server -> server.doOnConnection(connection -> connection.addHandlerLast(new Tap())));
        }
    }

    interface Api {
        @PostMapping("/items")
        List<Item> post(@RequestBody List<Item> items);
    }

    /** Returns the third exchange of a new route. */
    private static String third(App server, Function<String, List<Item>> call) throws IOException {
        try (Wiretap wire = new Wiretap(server)) {
            IntStream.range(0, 3)
                    .forEach(i -> assertThat(call.apply(wire.url())).isEqualTo(items(10)));
            return wire.last().toString();
        }
    }

    private static Function<String, List<Item>> post(RestClient.Builder client, String path) {
        return url ->
                client.build().post().uri(url + path).body(items(10)).retrieve().body(ITEMS);
    }

    private static List<String> reasons(App app, String route) {
        return app.curl("/actuator/avro")
                .get()
                .json()
                .path("routes")
                .valueStream()
                .filter(row -> (row.path("route").asString() + " "
                                + row.path("direction").asString())
                        .matches(route))
                .map(row -> row.path("reason").asString(""))
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void aServersWrapperKeepsJsonUntilItIsListedAndAReaderAlways(Stack stack) throws IOException {
        Class<?> audit = stack == Stack.MVC ? ServletAudit.class : ReactiveAudit.class;
        try (App server = App.start(stack, List.of(Store.class, audit), ON, ENDPOINT);
                App listed = App.start(
                        stack, List.of(Store.class, audit), ON, ENDPOINT, SAFE + "*.OnlookerSettingsTest.*Audit")) {
            RestClient.Builder client = server.bean(RestClient.Builder.class);
            assertThat(third(server, post(client, "/items"))).isEqualTo("json -> 200 json");
            assertThat(reasons(server, "POST /items .*"))
                    .hasSize(2)
                    .allSatisfy(reason -> assertThat(reason)
                            .startsWith(audit.getCanonicalName() + " ")
                            .contains("avro.http.automatic.binary-safe"));
            assertThat(third(listed, post(client, "/items"))).isEqualTo("bare -> 200 bare");
            assertThat(third(listed, post(client, "/admin/items"))).isEqualTo("json -> 200 bare");
            assertThat(reasons(listed, "POST /admin/items request"))
                    .singleElement()
                    .asString()
                    .startsWith(audit.getCanonicalName() + " reads");
        }
    }

    @Test
    void aClientsOnlookerKeepsJsonUntilItIsListed() throws IOException {
        ClientHttpRequestInterceptor pass = (request, body, next) -> next.execute(request, body);
        try (App server = App.start(Stack.MVC, List.of(Store.class), ON, ENDPOINT);
                App listed = App.start(null, List.of(), ON, SAFE + getClass().getName() + ",*.Tap")) {
            for (App caller : List.of(server, listed)) {
                String request = caller == listed ? "bare" : "json";
                assertThat(third(
                                server,
                                post(caller.bean(RestClient.Builder.class).requestInterceptor(pass), "/items")))
                        .isEqualTo(request + " -> 200 bare");
                assertThat(third(
                                server,
                                url -> new FeignClientBuilder(caller.context())
                                        .forType(Api.class, "store")
                                        .url(url)
                                        .customize(feign -> feign.requestInterceptor(template -> {}))
                                        .build()
                                        .post(items(10))))
                        .isEqualTo(request + " -> 200 bare");
                WebClient tapped = caller.bean(WebClient.Builder.class)
                        .clientConnector(new ReactorClientHttpConnector(HttpClient.newConnection()
                                .doOnConnected(connection -> connection.addHandlerLast(new Tap()))))
                        .build();
                assertThat(third(
                                server,
                                url -> tapped.post()
                                        .uri(url + "/items")
                                        .bodyValue(items(10))
                                        .retrieve()
                                        .bodyToMono(ITEMS)
                                        .block()))
                        .isEqualTo(request + " -> 200 " + request);
            }
            assertThat(reasons(server, ".*127.* request|Api.* request"))
                    .hasSize(3)
                    .allSatisfy(reason ->
                            assertThat(reason).startsWith(getClass().getName()).contains("binary-safe"));

            RestClient.Builder hidden = listed.bean(RestClient.Builder.class)
                    .requestFactory(
                            new InterceptingClientHttpRequestFactory(new JdkClientHttpRequestFactory(), List.of(pass)));
            assertThat(third(server, post(hidden, "/items")))
                    .as("below the library")
                    .isEqualTo("json -> 200 json");
            assertThat(third(
                            server,
                            url -> new FeignClientBuilder(listed.context())
                                    .forType(Api.class, "logged")
                                    .url(url)
                                    .customize(feign -> feign.logLevel(Logger.Level.FULL))
                                    .build()
                                    .post(items(10))))
                    .startsWith("json -> 200");
        }
    }

    @Test
    void aConnectorThatMasksAnswersKeepsBothDirectionsJson() throws IOException {
        ClientHttpConnector reactor = new ReactorClientHttpConnector();
        ClientHttpConnector masking = (method, uri, request) -> reactor.connect(method, uri, request)
                .map(response -> new ClientHttpResponseDecorator(response) {
                    @Override
                    public Flux<DataBuffer> getBody() {
                        return DataBufferUtils.join(super.getBody())
                                .map(OnlookerSettingsTest::masked)
                                .flux();
                    }
                });
        try (App server = App.start(Stack.MVC, List.of(Store.class), ON, ENDPOINT)) {
            WebClient client = server.bean(WebClient.Builder.class)
                    .clientConnector(masking)
                    .build();
            List<List<Item>> answers = new ArrayList<>();
            String last = third(server, url -> {
                answers.add(client.post()
                        .uri(url + "/items")
                        .bodyValue(items(10))
                        .retrieve()
                        .bodyToMono(ITEMS)
                        .block());
                return items(10);
            });
            assertThat(answers)
                    .hasSize(3)
                    .allSatisfy(answer -> assertThat(answer).isEmpty());
            assertThat(last).isEqualTo("json -> 200 json");
            assertThat(reasons(server, ".*127.*"))
                    .hasSize(2)
                    .allSatisfy(reason ->
                            assertThat(reason).startsWith(getClass().getName()).contains("binary-safe"));
        }
    }

    /** Empties a JSON array, and passes anything else on. */
    private static DataBuffer masked(DataBuffer body) {
        if (body.getByte(body.readPosition()) != '[') {
            return body;
        }
        DataBufferUtils.release(body);
        return body.factory().wrap(new byte[] {'[', ']'});
    }

    @Test
    void aHandlerInNettysPipelineKeepsBothDirectionsJson() throws IOException {
        try (App server = App.start(Stack.WEBFLUX, List.of(Store.class, Tapped.class), ON, ENDPOINT)) {
            assertThat(third(server, post(server.bean(RestClient.Builder.class), "/items")))
                    .isEqualTo("json -> 200 json");
            assertThat(reasons(server, "POST /items .*"))
                    .hasSize(2)
                    .allMatch(reason -> reason.contains("OnlookerSettingsTest.Tap"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void withIncludeNothingElseGoesAsAvroAtEitherEnd(Stack stack) throws IOException {
        try (App all = App.start(stack, List.of(Store.class), ON);
                App some = App.start(
                        stack,
                        List.of(Store.class),
                        ON,
                        ENDPOINT,
                        "avro.http.automatic.include=other.internal,/admin/**")) {
            for (App caller : List.of(all, some)) {
                App server = caller == all ? some : all;
                assertThat(third(server, post(caller.bean(RestClient.Builder.class), "/admin/items")))
                        .isEqualTo("bare -> 200 bare");
                assertThat(third(server, post(caller.bean(RestClient.Builder.class), "/items")))
                        .isEqualTo("json -> 200 json");
            }
            assertThat(reasons(some, "POST [^/]*/items .*"))
                    .hasSize(4)
                    .allMatch(reason -> reason.contains("avro.http.automatic.include"));
        }
    }
}
