package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.reactor.ReactiveBodyWriter;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Writes records, and marked classes, as answers in WebFlux. */
public final class ReactiveResponseWriter {
    private final AvroHttpContext context;
    private final DelegateWriters others;

    public ReactiveResponseWriter(AvroHttpContext context, DelegateWriters others) {
        this.context = context;
        this.others = others;
    }

    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        AnswerPolicy policy = new AnswerPolicy(context, new ReactiveExchange(request, response));
        boolean view = JsonViews.appliesTo(actualType, hints);
        BiFunction<Publisher<?>, @Nullable BodyType, Mono<Void>> answer = (all, body) -> {
            BodyWriter writer = policy.writerFor(
                    body,
                    selected,
                    view,
                    response.getHeaders(),
                    exact -> ((ReactiveExactExchange) exact).onlookerOf(response));
            if (writer != null) {
                return ExchangeWebFilter.withAccount(
                                context, request, account -> ReactiveBodyWriter.write(all, writer, account, response))
                        .then();
            }
            MediaType label =
                    selected == null ? null : policy.labelFor(type.toClass(), selected, false, response.getHeaders());
            if (label != null && Format.isAvro(selected)) {
                response.getHeaders().setContentType(label);
            }
            HttpMessageWriter<Object> json =
                    others.find(type, Format.of(label) == Format.JSON ? label : MediaType.APPLICATION_JSON);
            return json != null
                    ? ExactResponseWriter.write(context, json, all, actualType, type, label, request, response, hints)
                    : ReactiveBodyWriter.writeJson(
                            context,
                            all,
                            Objects.requireNonNullElse(body, BodyType.of(null)),
                            view,
                            Side.SERVER,
                            response);
        };
        return Mono.defer(() -> {
                    if (!(values instanceof Mono<?> single)) {
                        return answer.apply(
                                values,
                                Payload.of(context, type, null, null, null).type());
                    }
                    BodyType declared = context.resolver().writable(type);
                    if (BodyTypeResolver.isRecords(declared)) {
                        return answer.apply(single, declared);
                    }
                    // Only its value can tell whether a marked class has the schema of its type.
                    return ReactiveBodyWriter.byValue(
                            single,
                            response,
                            value -> answer.apply(Mono.just(value), AnswerPolicy.bodyOf(context, type, value)));
                })
                .onErrorMap(Fault.class, fault -> new AvroRequestException(policy.afterHandler(fault)));
    }
}
