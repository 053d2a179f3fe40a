package dev.avrohttp.internal.web.reactive;

import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.EntityTags;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * What a reader or a writer cannot do from inside an exchange: it keeps a body's memory charged until the exchange ends,
 * translates {@link EntityTags}, and fetches the first bytes of a body that names its schema there.
 */
public final class ExchangeWebFilter implements WebFilter {
    private static final String ACCOUNT = MemoryAccount.class.getName();
    private static final String START = ExchangeWebFilter.class.getName() + ".start";

    /** A zstd frame shows its first bytes only when a whole block has arrived. */
    private static final int COMPRESSED_START = 132 << 10;

    private final Protocol protocol;

    public ExchangeWebFilter(Protocol protocol) {
        this.protocol = protocol;
    }

    /** Runs work with the exchange's account. Without this filter, the work gets one that lasts as long as it does. */
    static <T> Flux<T> withAccount(
            Protocol protocol, ServerHttpRequest request, Function<MemoryAccount, Publisher<T>> work) {
        return request.getAttributes().get(ACCOUNT) instanceof MemoryAccount account
                ? Flux.from(work.apply(account))
                : Flux.using(protocol.budget()::open, work, MemoryAccount::close);
    }

    static @Nullable Bytes start(ServerHttpRequest request) {
        return (Bytes) request.getAttributes().get(START);
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        exchange.getAttributes().put(EntityTags.ATTRIBUTE, true);
        translateTags(exchange);
        return Mono.using(
                protocol.budget()::open,
                account -> {
                    exchange.getAttributes().put(ACCOUNT, account);
                    return BodyReader.namesSchemaInBody(exchange.getRequest().getHeaders())
                            ? withStart(exchange, chain)
                            : chain.filter(exchange);
                },
                MemoryAccount::close);
    }

    private static void translateTags(ServerWebExchange exchange) {
        HttpHeaders original = exchange.getRequest().getHeaders();
        if (original.getFirst(HttpHeaders.IF_NONE_MATCH) == null && original.getFirst(HttpHeaders.IF_MATCH) == null) {
            return;
        }
        EntityTags tags = new EntityTags(HttpHeaders.copyOf(original));
        // The exchange checks conditions against its original request, so that one's headers are changed in place.
        HttpHeaders headers = new HttpHeaders(original);
        for (String name : List.of(HttpHeaders.IF_NONE_MATCH, HttpHeaders.IF_MATCH)) {
            if (original.getFirst(name) != null) {
                headers.set(name, tags.forHandler(name, String.join(", ", original.getOrEmpty(name))));
            }
        }
        ServerHttpResponse response = exchange.getResponse();
        response.beforeCommit(() -> Mono.fromRunnable(() -> {
            String tag = HttpStatus.NOT_MODIFIED.equals(response.getStatusCode())
                    ? response.getHeaders().getETag()
                    : null;
            String callers = tag == null ? null : tags.forNotModified(tag);
            if (callers != null) {
                response.getHeaders().set(HttpHeaders.ETAG, callers);
                response.getHeaders().add(HttpHeaders.VARY, HttpHeaders.ACCEPT);
            }
        }));
    }

    /** A handler that takes a {@code Mono} runs before its body is read, which would be too late to ask for the schema. */
    private Mono<Void> withStart(ServerWebExchange exchange, WebFilterChain chain) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        int size = headers.getFirst(HttpHeaders.CONTENT_ENCODING) == null
                ? BinaryFormat.SINGLE_OBJECT_SIZE
                : COMPRESSED_START;
        return ReactiveBodies.withStart(exchange.getRequest().getBody(), size, (start, all) -> {
                    exchange.getAttributes().put(START, start);
                    ServerHttpRequest request = new ServerHttpRequestDecorator(exchange.getRequest()) {
                        @Override
                        public Flux<DataBuffer> getBody() {
                            return all.map(exchange.getResponse().bufferFactory()::wrap);
                        }
                    };
                    // The reader looks again, and by then the registry's answer is cached.
                    Mono<Void> lookUp = ReactiveBodies.offLoopIfNeeded(MemoryAccount.NONE, () -> {
                        new BodyReader(
                                        protocol,
                                        Side.SERVER,
                                        headers,
                                        BodyType.of(null),
                                        SchemaMemory.NONE,
                                        MemoryAccount.NONE)
                                .faultInStart(start);
                        return null;
                    });
                    return lookUp.then(Mono.defer(() ->
                            chain.filter(exchange.mutate().request(request).build())));
                })
                .then();
    }
}
