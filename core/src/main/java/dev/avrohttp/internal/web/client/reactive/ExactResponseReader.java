package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.reactor.ExactMessageReader;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.Decoder;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.codec.HttpMessageReader;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads an answer that has come in the exact form. */
public final class ExactResponseReader extends ExactMessageReader {
    public ExactResponseReader(AvroHttpContext context, Supplier<List<HttpMessageReader<?>>> all) {
        super(context, all);
    }

    /** Jackson's decoder splits a list into its items. It reads the same fields as it would for the whole list. */
    @Override
    public Flux<Object> read(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        Flux<DataBuffer> body = message.getBody();
        Decoder<Object> json = jackson(type).getDecoder();
        MediaType label = message.getHeaders().getContentType();
        if (!(body instanceof ExactAnswerBody exact) || JsonViews.isHinted(hints)) {
            return json.decode(body, type, label, hints);
        }
        Type list = ResolvableType.forClassWithGenerics(List.class, type).getType();
        return exact.received()
                .flatMapMany(received -> {
                    if (received.datum().firstCharacter() == '[') {
                        received.claim(json, list, null);
                        received.confirmClaim();
                    }
                    return json.decode(ReactiveBodies.json(received), type, label, hints);
                })
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    @Override
    public Mono<Object> readMono(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        Flux<DataBuffer> body = message.getBody();
        Decoder<Object> json = jackson(type).getDecoder();
        MediaType label = message.getHeaders().getContentType();
        if (!(body instanceof ExactAnswerBody exact) || JsonViews.isHinted(hints)) {
            return json.decodeToMono(body, type, label, hints);
        }
        return exact.received()
                .flatMap(received -> {
                    received.claim(json, type.getType(), null);
                    Object value = value(received, type, ResolvableType.NONE);
                    return value != null
                            ? Mono.just(value)
                            : json.decodeToMono(ReactiveBodies.json(received), type, label, hints);
                })
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }
}
