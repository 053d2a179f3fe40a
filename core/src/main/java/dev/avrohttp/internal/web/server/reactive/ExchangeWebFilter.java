package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.EntityTags;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.server.ExactExchange;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.AbstractServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The innermost filter, which does what a reader or a writer cannot: it keeps a body's memory charged until the exchange ends,
 * translates {@link EntityTags}, and fetches the first bytes of a body that names its schema there.
 */
public final class ExchangeWebFilter implements WebFilter {
    private static final String ACCOUNT = MemoryAccount.class.getName();
    private static final String START = ExchangeWebFilter.class.getName() + ".start";

    /** A zstd frame shows its first bytes only when a whole block has arrived. */
    private static final int COMPRESSED_START = 132 << 10;

    private final AvroHttpContext context;

    private final Iterable<? extends HandlerMapping> mappings;

    public ExchangeWebFilter(AvroHttpContext context, Iterable<? extends HandlerMapping> mappings) {
        this.mappings = mappings;
        this.context = context;
    }

    /** Runs work with the exchange's account. Without this filter, the work gets one that lasts as long as it does. */
    static <T> Flux<T> withAccount(
            AvroHttpContext context, ServerHttpRequest request, Function<MemoryAccount, Publisher<T>> work) {
        return request.getAttributes().get(ACCOUNT) instanceof MemoryAccount account
                ? Flux.from(work.apply(account))
                : Flux.using(context.budget()::open, work, MemoryAccount::close);
    }

    /** A body's first bytes, and why the schema that they name could not be had. */
    record Start(Bytes bytes, @Nullable Fault fault) {}

    static @Nullable Start start(ServerHttpRequest request) {
        return (Start) request.getAttributes().get(START);
    }

    @Override
    public Mono<Void> filter(ServerWebExchange original, WebFilterChain chain) {
        shareAttributes(original.getRequest(), original);
        ServerWebExchange exchange =
                EntityTags.isConditional(original.getRequest().getHeaders()::getFirst)
                        ? new ConditionalExchange(context, original)
                        : original;
        exchange.getAttributes().put(EntityTags.ATTRIBUTE, true);

        return Mono.using(
                context.budget()::open,
                account -> {
                    exchange.getAttributes().put(ACCOUNT, account);
                    if (exchange.getAttribute(ExactExchange.ATTRIBUTE) instanceof ReactiveExactExchange exact
                            && exact.isWatched()) {
                        return exact.release(exchange, () -> handlerOf(exchange), chain);
                    }
                    return BodyReader.namesSchemaInBody(exchange.getRequest().getHeaders())
                            ? withStart(exchange, chain)
                            : chain.filter(exchange);
                },
                MemoryAccount::close);
    }

    /** A reader or a writer reaches the exchange's attributes only through the request. One that a filter has changed has lost them. */
    private static void shareAttributes(ServerHttpRequest request, ServerWebExchange exchange) {
        if (request instanceof ServerHttpRequestDecorator decorator) {
            shareAttributes(decorator.getDelegate(), exchange);
        } else if (request instanceof AbstractServerHttpRequest changed
                && changed.getAttributes().isEmpty()) {
            changed.setAttributesSupplier(exchange::getAttributes);
        }
    }

    /** WebFlux has no hook between the choice of a handler and its call. */
    private Mono<Object> handlerOf(ServerWebExchange exchange) {
        return Flux.<HandlerMapping>fromIterable(mappings)
                .concatMap(mapping -> mapping.getHandler(exchange).onErrorComplete())
                .next();
    }

    /** A handler that takes a {@code Mono} runs before its body is read, which would be too late to ask for the schema. */
    private Mono<Void> withStart(ServerWebExchange exchange, WebFilterChain chain) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        int size = headers.getFirst(HttpHeaders.CONTENT_ENCODING) == null
                ? BinaryFormat.SINGLE_OBJECT_SIZE
                : COMPRESSED_START;
        return ReactiveBodies.withStart(exchange.getRequest().getBody(), size, (start, all) -> {
                    ServerHttpRequest request = new ServerHttpRequestDecorator(exchange.getRequest()) {
                        @Override
                        public Flux<DataBuffer> getBody() {
                            return all.map(exchange.getResponse().bufferFactory()::wrap);
                        }
                    };
                    // The reader looks again, and by then the registry's answer is cached.
                    Mono<Void> lookUp = ReactiveBodies.offLoopIfNeeded(MemoryAccount.NONE, () -> {
                        BodyReader body = new BodyReader(
                                context,
                                Side.SERVER,
                                headers,
                                BodyType.of(null),
                                SchemaMemory.NONE,
                                MemoryAccount.NONE);
                        exchange.getAttributes().put(START, new Start(start, body.faultInStart(start)));
                        return null;
                    });
                    return lookUp.then(Mono.defer(() ->
                            chain.filter(exchange.mutate().request(request).build())));
                })
                .then();
    }
}
