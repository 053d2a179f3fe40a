package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.reactor.ExactMessageWriter;
import dev.avrohttp.internal.web.reactor.ReactiveBodyWriter;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.codec.HttpMessageWriter;
import reactor.core.publisher.Mono;

/** Writes a request in the exact form where its route has been invited. Several values go as they come, and so as JSON. */
public final class ExactRequestWriter extends ExactMessageWriter {
    public ExactRequestWriter(AvroHttpContext context, DelegateWriters others) {
        super(context, others);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        HttpMessageWriter<Object> json = jackson(type, mediaType);
        ReactiveCall call = ReactiveCall.of(message);
        if (call == null || !(values instanceof Mono<?> single)) {
            return json.write(values, type, mediaType, message, hints);
        }
        Object jackson = Objects.requireNonNull(DelegateWriters.jackson(json));
        return ReactiveBodyWriter.byValue(call.source(single), message, value -> {
            Mono<Void> sent = call.write(
                    Payload.ofJson(value, type, jackson, hints),
                    single,
                    (ClientHttpRequest) message,
                    written -> json.write(
                            Mono.just(written), ResolvableType.forInstance(written), mediaType, message, hints));
            return sent != null ? sent : json.write(Mono.just(value), type, mediaType, message, hints);
        });
    }
}
