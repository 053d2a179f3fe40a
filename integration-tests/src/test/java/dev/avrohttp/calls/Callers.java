package dev.avrohttp.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.calls.Quotes.PlainQuote;
import dev.avrohttp.calls.Quotes.Quote;
import dev.avrohttp.web.App;
import feign.FeignException;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.PostExchange;
import org.springframework.web.service.registry.HttpServiceGroup.ClientType;
import org.springframework.web.service.registry.ImportHttpServices;

/** Makes the same call through each kind of client of one application. */
@SuppressWarnings("removal")
final class Callers {
    enum Kind {
        REST_CLIENT,
        INTERCEPTED,
        REST_TEMPLATE,
        WEB_CLIENT,
        HTTP_EXCHANGE,
        REACTIVE_HTTP_EXCHANGE,
        FEIGN
    }

    /** What the answer is read as. {@code RAW} takes the response itself, where the client can. */
    enum Reader {
        QUOTE("Quote", Quote.class),
        PLAIN("PlainQuote", PlainQuote.class),
        PART("Part", Quotes.Part.class),
        MAP("Map", Map.class),
        STRING("String", String.class),
        BYTES("Bytes", byte[].class),
        RAW("Bytes", byte[].class),
        NOTHING("Nothing", Void.class);

        final String method;
        final Class<?> type;

        Reader(String method, Class<?> type) {
            this.method = method;
            this.type = type;
        }
    }

    interface Api {
        @PostMapping
        @PostExchange
        Quote postQuote(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        Quote getQuote(URI uri);

        @PostMapping
        @PostExchange
        PlainQuote postPlainQuote(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        PlainQuote getPlainQuote(URI uri);

        @PostMapping
        @PostExchange
        Quotes.Part postPart(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        Quotes.Part getPart(URI uri);

        @PostMapping
        @PostExchange
        Map<String, Object> postMap(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        Map<String, Object> getMap(URI uri);

        @PostMapping
        @PostExchange
        String postString(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        String getString(URI uri);

        @PostMapping
        @PostExchange
        byte[] postBytes(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        byte[] getBytes(URI uri);

        @PostMapping
        @PostExchange
        void postNothing(URI uri, @RequestBody Quote quote);

        @GetMapping
        @GetExchange
        void getNothing(URI uri);
    }

    interface BlockingApi extends Api {}

    interface ReactiveApi extends Api {}

    @FeignClient(name = "quotes", url = "http://127.0.0.1")
    interface FeignApi extends Api {}

    @EnableFeignClients(clients = FeignApi.class)
    @ImportHttpServices(group = "blocking", types = BlockingApi.class)
    @ImportHttpServices(group = "reactive", types = ReactiveApi.class, clientType = ClientType.WEB_CLIENT)
    static class Beans {}

    private final App app;
    private final RestClient rest;
    private final RestClient intercepted;
    private final RestTemplate template;
    private final WebClient web;

    Callers(App app) {
        this.app = app;
        this.rest = app.bean(RestClient.Builder.class).build();
        this.intercepted = rest.mutate()
                .requestInterceptor((request, body, next) -> next.execute(request, body))
                .build();
        this.template = app.bean(RestTemplateBuilder.class).build();
        this.web = app.bean(WebClient.Builder.class).build();
    }

    /** Each call gives its whole URL. Without a base URL, though, Spring Cloud would balance a group's load. */
    static App start(String... properties) {
        Stream<String> groups = Stream.of("blocking", "reactive")
                .map(group -> "spring.http.serviceclient." + group + ".base-url=http://127.0.0.1");
        return App.start(
                null,
                List.of(Beans.class),
                Stream.concat(groups, Stream.of(properties)).toArray(String[]::new));
    }

    /** Returns what the caller sees, as text. With no body, the call is a GET. */
    String call(Kind kind, Reader reader, URI uri, Quote body) {
        try {
            Object value = switch (kind) {
                case REST_CLIENT -> call(rest, reader, uri, body);
                case INTERCEPTED -> call(intercepted, reader, uri, body);
                case REST_TEMPLATE ->
                    body == null
                            ? template.getForObject(uri, reader.type)
                            : template.postForObject(uri, body, reader.type);
                case WEB_CLIENT -> call(web, reader, uri, body);
                case HTTP_EXCHANGE -> call(app.bean(BlockingApi.class), reader, uri, body);
                case REACTIVE_HTTP_EXCHANGE -> call(app.bean(ReactiveApi.class), reader, uri, body);
                case FEIGN -> call(app.bean(FeignApi.class), reader, uri, body);
            };
            return value instanceof byte[] bytes ? new String(bytes, UTF_8) : String.valueOf(value);
        } catch (RestClientResponseException ex) {
            return ex.getStatusCode().value() + " " + ex.getResponseBodyAsString();
        } catch (WebClientResponseException ex) {
            return ex.getStatusCode().value() + " " + ex.getResponseBodyAsString();
        } catch (FeignException ex) {
            return ex.status() + " " + ex.contentUTF8();
        } catch (RuntimeException ex) {
            return ex.toString();
        }
    }

    private static Object call(RestClient client, Reader reader, URI uri, Quote body) {
        RestClient.RequestHeadersSpec<?> request =
                body == null ? client.get().uri(uri) : client.post().uri(uri).body(body);
        return reader == Reader.RAW
                ? request.exchange((sent, answer) -> answer.getStatusCode() + " " + answer.bodyTo(String.class))
                : request.retrieve().body(reader.type);
    }

    private static Object call(WebClient client, Reader reader, URI uri, Quote body) {
        WebClient.RequestHeadersSpec<?> request =
                body == null ? client.get().uri(uri) : client.post().uri(uri).bodyValue(body);
        return reader == Reader.RAW
                ? request.exchangeToMono(
                                answer -> answer.bodyToMono(String.class).map(text -> answer.statusCode() + " " + text))
                        .block()
                : request.retrieve().bodyToMono(reader.type).block();
    }

    private static Object call(Api api, Reader reader, URI uri, Quote body) {
        Method method = ReflectionUtils.findMethod(
                Api.class, (body == null ? "get" : "post") + reader.method, (Class<?>[]) null);
        ReflectionUtils.makeAccessible(method);
        return ReflectionUtils.invokeMethod(method, api, body == null ? new Object[] {uri} : new Object[] {uri, body});
    }
}
