package dev.avrohttp.calls;

import static org.awaitility.Awaitility.await;

import dev.avrohttp.calls.Callers.Kind;
import dev.avrohttp.calls.Quotes.PlainQuote;
import dev.avrohttp.web.App;
import feign.Feign;
import feign.Response;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.cloud.openfeign.FeignClientBuilder;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.RequestEntity;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpRequestDecorator;
import org.springframework.mock.http.client.MockClientHttpResponse;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/**
 * One call with onlookers in its client and in its server.
 *
 * @param cut whether the connection breaks halfway through the answer
 */
@SuppressWarnings("removal")
record WatchedCall(Kind kind, String path, List<Onlooker> inClient, List<Onlooker> inServer, boolean cut) {
    private static final PlainQuote QUOTE = new PlainQuote("<b>hunter2 é", 7, List.of("a", "b"));

    private static final ClientHttpRequestFactory APACHE = new HttpComponentsClientHttpRequestFactory();

    interface FeignApi {
        @PostMapping
        PlainQuote post(URI uri, @RequestHeader("Onlookers") String onlookers, @RequestBody PlainQuote quote);
    }

    static WatchedCall unwatched(Random random, String route) {
        Kind kind = List.of(Kind.REST_CLIENT, Kind.REST_TEMPLATE, Kind.WEB_CLIENT, Kind.FEIGN)
                .get(random.nextInt(4));
        return new WatchedCall(kind, "/2/" + route + "/200", List.of(), Collections.nCopies(3, Onlooker.NONE), false);
    }

    WatchedCall withOtherOnlookers(Random random) {
        Supplier<Onlooker> any = () -> Onlooker.values()[1 + random.nextInt(Onlooker.values().length - 1)];
        return new WatchedCall(
                kind,
                path,
                Stream.generate(any)
                        .limit(random.nextInt(2) * (1 + random.nextInt(2)))
                        .toList(),
                Stream.generate(() -> random.nextInt(4) == 0 ? any.get() : Onlooker.NONE)
                        .limit(3)
                        .toList(),
                random.nextInt(8) == 0);
    }

    /** Returns all that the caller, the handler and the onlookers have seen. */
    String run(App caller, App server, String url) {
        AtomicInteger handled = server.bean(Quotes.class).handled;
        handled.set(0);
        Onlooker.SEEN.clear();
        String result;
        try {
            result = String.valueOf(call(caller, URI.create(url + path)));
        } catch (RuntimeException ex) {
            result = Exceptions.unwrap(ex).getClass().getName();
        }
        // A server's onlookers may still be at work when the caller has its answer, so the order is not compared.
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(1)).until(() -> Onlooker.AT_WORK.get() == 0);
        return result + ", handled " + handled + ", "
                + Onlooker.SEEN.stream().sorted().toList();
    }

    private PlainQuote call(App caller, URI uri) {
        String onlookers = inServer.stream().map(Enum::name).collect(Collectors.joining(","));
        List<ClientHttpRequestInterceptor> interceptors = inClient.stream()
                .filter(onlooker -> onlooker != Onlooker.BUFFER)
                .map(WatchedCall::interceptor)
                .toList();
        boolean buffers = inClient.contains(Onlooker.BUFFER);
        switch (kind) {
            case REST_CLIENT:
                RestClient.Builder rest = caller.bean(RestClient.Builder.class).requestFactory(APACHE);
                interceptors.forEach(rest::requestInterceptor);
                return (buffers ? rest.bufferContent((target, method) -> true) : rest)
                        .build()
                        .post()
                        .uri(uri)
                        .header("Onlookers", onlookers)
                        .body(QUOTE)
                        .retrieve()
                        .onStatus(status -> buffers, (request, response) -> see(Onlooker.BUFFER, response))
                        .body(PlainQuote.class);
            case REST_TEMPLATE:
                return caller.bean(RestTemplateBuilder.class)
                        .requestFactory(() -> buffers ? new BufferingClientHttpRequestFactory(APACHE) : APACHE)
                        .additionalInterceptors(interceptors)
                        .build()
                        .exchange(
                                RequestEntity.post(uri)
                                        .header("Onlookers", onlookers)
                                        .body(QUOTE),
                                PlainQuote.class)
                        .getBody();
            case WEB_CLIENT:
                WebClient.Builder web = caller.bean(WebClient.Builder.class);
                inClient.forEach(onlooker -> web.filters(filters -> filters.add(0, filter(onlooker))));
                return web.build()
                        .post()
                        .uri(uri)
                        .header("Onlookers", onlookers)
                        .bodyValue(QUOTE)
                        .retrieve()
                        .bodyToMono(PlainQuote.class)
                        .block();
            default:
                return new FeignClientBuilder(caller.context())
                        .forType(FeignApi.class, "watched")
                        .url("http://127.0.0.1")
                        .customize(feign -> inClient.forEach(onlooker -> add(onlooker, feign)))
                        .build()
                        .post(uri, onlookers, QUOTE);
        }
    }

    private static String sendRequest(Onlooker onlooker, HttpHeaders headers, String body) {
        String sent = onlooker.readsRequests() ? onlooker.see("client request", headers, body) : body;
        if (onlooker == Onlooker.SIGN) {
            headers.set("Signature", Onlooker.signatureOf(sent));
        } else if (onlooker == Onlooker.RELABEL) {
            headers.set("Content-Type", Onlooker.RELABELLED);
        }
        return sent;
    }

    private static String receiveAnswer(Onlooker onlooker, HttpHeaders headers, String body) {
        Assert.state(onlooker.accepts(headers, body), "The answer's signature is wrong");
        return onlooker.see("client answer", headers, body);
    }

    private static String see(Onlooker onlooker, ClientHttpResponse response) throws IOException {
        return receiveAnswer(
                onlooker,
                response.getHeaders(),
                Onlooker.text(response.getBody().readAllBytes()));
    }

    private static ClientHttpRequestInterceptor interceptor(Onlooker onlooker) {
        return (request, body, next) -> {
            ClientHttpResponse response = next.execute(
                    request, Onlooker.bytes(sendRequest(onlooker, request.getHeaders(), Onlooker.text(body))));
            if (!onlooker.readsAnswers()) {
                return response;
            }
            try (response) {
                ClientHttpResponse copy =
                        new MockClientHttpResponse(Onlooker.bytes(see(onlooker, response)), response.getStatusCode());
                copy.getHeaders().addAll(response.getHeaders());
                return copy;
            }
        };
    }

    private static ExchangeFilterFunction filter(Onlooker onlooker) {
        return (request, next) -> {
            ClientRequest.Builder changed = ClientRequest.from(request);
            if (onlooker == Onlooker.RELABEL) {
                changed.headers(headers -> sendRequest(onlooker, headers, ""));
            } else if (onlooker.readsRequests()) {
                changed.body((message, context) -> request.body().insert(watching(message, onlooker), context));
            }
            return next.exchange(changed.build())
                    .flatMap(response -> !onlooker.readsAnswers()
                            ? Mono.just(response)
                            : ReactiveOnlookers.join(response.bodyToFlux(DataBuffer.class))
                                    .map(body -> receiveAnswer(
                                            onlooker, response.headers().asHttpHeaders(), body))
                                    .map(body -> response.mutate()
                                            .body(old -> Flux.just(ReactiveOnlookers.buffer(body)))
                                            .build()));
        };
    }

    private static ClientHttpRequest watching(ClientHttpRequest request, Onlooker onlooker) {
        return new ClientHttpRequestDecorator(request) {
            @Override
            public Mono<Void> writeWith(Publisher<? extends DataBuffer> written) {
                return ReactiveOnlookers.join(written)
                        .map(body -> sendRequest(onlooker, getHeaders(), body))
                        .flatMap(body -> super.writeWith(Mono.just(ReactiveOnlookers.buffer(body))));
            }
        };
    }

    private static HttpHeaders headersOf(Map<String, Collection<String>> feign) {
        HttpHeaders headers = new HttpHeaders();
        feign.forEach((name, values) -> headers.addAll(name, List.copyOf(values)));
        return headers;
    }

    private static void add(Onlooker onlooker, Feign.Builder feign) {
        if (onlooker.readsRequests() || onlooker == Onlooker.RELABEL) {
            feign.requestInterceptor(template -> {
                HttpHeaders headers = headersOf(template.headers());
                template.body(Onlooker.bytes(sendRequest(onlooker, headers, Onlooker.text(template.body()))), null);
                headers.forEach((name, values) -> template.removeHeader(name).header(name, values));
            });
        }
        if (onlooker.readsAnswers()) {
            feign.responseInterceptor((invocation, chain) -> {
                try (Response response = invocation.response()) {
                    String body = receiveAnswer(
                            onlooker,
                            headersOf(response.headers()),
                            Onlooker.text(response.body().asInputStream().readAllBytes()));
                    return response.status() == 200
                            ? JsonMapper.shared().readValue(Onlooker.bytes(body), PlainQuote.class)
                            : null;
                }
            });
        }
    }
}
