package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.reactor.ExactMessageWriter;
import dev.avrohttp.internal.web.reactor.ReactiveBodyWriter;
import dev.avrohttp.internal.web.server.AnswerForm;
import dev.avrohttp.internal.web.server.ExactAnswer;
import dev.avrohttp.internal.web.server.ExactAnswerPolicy;
import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Writes an answer in the exact form where the caller has offered that. */
public final class ExactResponseWriter extends ExactMessageWriter {
    public ExactResponseWriter(AvroHttpContext context, DelegateWriters others) {
        super(context, others);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return write(context, jackson(type, mediaType), values, actualType, type, mediaType, request, response, hints);
    }

    /** Writes what Spring has chosen to write as JSON. Jackson's encoder would hold all of that, so the smaller exact form is not charged. */
    static Mono<Void> write(
            AvroHttpContext context,
            HttpMessageWriter<Object> json,
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        ServerExchange current = new ReactiveExchange(request, response);
        if (!(values instanceof Mono<?> single && current.exact() instanceof ReactiveExactExchange exchange)) {
            if (context.automatic().isEnabled() && !current.isError()) {
                current.row(context, false)
                        .stayedJson(values instanceof Mono<?> ? JsonReason.NOT_OFFERED : JsonReason.STREAM);
            }
            return json.write(values, actualType, type, mediaType, request, response, hints);
        }
        return ReactiveBodyWriter.byValue(single, response, value -> {
            MediaType preset = Format.contentType(response.getHeaders());
            MediaType label = preset == null ? mediaType : preset;
            ExactAnswerPolicy policy = ExactAnswerPolicy.of(context, current, label);
            AnswerForm form = policy == null
                    ? AnswerForm.JSON
                    : policy.answer(
                            value,
                            type.getType(),
                            DelegateWriters.jackson(json),
                            JsonViews.appliesTo(actualType, hints)
                                    ? Obstacle.of(JsonReason.VIEW)
                                    : exchange.onlookerOf(response),
                            response.getHeaders(),
                            MemoryAccount.NONE,
                            null);
            if (form instanceof AnswerForm.WrittenJson written) {
                ResolvableType own = ResolvableType.forInstance(written.body());
                return json.write(Mono.just(written.body()), own, own, mediaType, request, response, hints);
            }
            if (!(form instanceof ExactAnswer answer)) {
                return json.write(Mono.just(value), actualType, type, mediaType, request, response, hints);
            }
            response.getHeaders().setContentType(label);
            return exchange.write(answer, response);
        });
    }
}
