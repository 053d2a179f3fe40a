package dev.avrohttp.web;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;

/** The calls of the contract, on either kind of client. Each is made from the builder that Boot injects. */
public interface Client {
    enum Kind {
        BLOCKING,
        REACTIVE
    }

    <T> T post(String path, String contentType, Object body, ParameterizedTypeReference<T> type);

    <T> void stream(String path, String accept, Class<T> type, long limit, Consumer<T> each);

    <T> String upload(String path, Stream<T> records, Class<T> type);

    default <T> T post(String path, Object body, Class<T> type) {
        return post(path, null, body, ParameterizedTypeReference.forType(type));
    }

    static Client of(Kind kind, App app, String url) {
        return kind == Kind.BLOCKING
                ? new Blocking(app.bean(RestClient.Builder.class).baseUrl(url).build())
                : new Reactive(app.bean(WebClient.Builder.class).baseUrl(url).build());
    }

    private static <T> ParameterizedTypeReference<Stream<T>> streamOf(Class<T> type) {
        return ParameterizedTypeReference.forType(
                ResolvableType.forClassWithGenerics(Stream.class, type).getType());
    }

    private static Consumer<HttpHeaders> typed(String contentType) {
        return headers -> headers.setContentType(contentType == null ? null : MediaType.valueOf(contentType));
    }

    record Blocking(RestClient client) implements Client {
        @Override
        public <T> T post(String path, String contentType, Object body, ParameterizedTypeReference<T> type) {
            return client.post()
                    .uri(path)
                    .headers(typed(contentType))
                    .body(body)
                    .retrieve()
                    .body(type);
        }

        @Override
        public <T> void stream(String path, String accept, Class<T> type, long limit, Consumer<T> each) {
            try (Stream<T> records =
                    client.get().uri(path).header("Accept", accept).retrieve().body(streamOf(type))) {
                records.limit(limit).forEach(each);
            }
        }

        @Override
        public <T> String upload(String path, Stream<T> records, Class<T> type) {
            return client.post()
                    .uri(path)
                    .body(records, streamOf(type))
                    .retrieve()
                    .body(String.class);
        }
    }

    record Reactive(WebClient client) implements Client {
        @Override
        public <T> T post(String path, String contentType, Object body, ParameterizedTypeReference<T> type) {
            return client.post()
                    .uri(path)
                    .headers(typed(contentType))
                    .bodyValue(body)
                    .retrieve()
                    .bodyToMono(type)
                    .block();
        }

        @Override
        public <T> void stream(String path, String accept, Class<T> type, long limit, Consumer<T> each) {
            client.get()
                    .uri(path)
                    .header("Accept", accept)
                    .retrieve()
                    .bodyToFlux(type)
                    .take(limit)
                    .doOnNext(each)
                    .blockLast();
        }

        @Override
        public <T> String upload(String path, Stream<T> records, Class<T> type) {
            return client.post()
                    .uri(path)
                    .body(Flux.fromStream(records), type)
                    .retrieve()
                    .bodyToMono(String.class)
                    .block();
        }
    }
}
