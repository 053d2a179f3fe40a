package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.ReceivedBody;
import dev.avrohttp.internal.web.body.Side;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ReactiveHttpInputMessage;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads records from network buffers. */
public final class ReactiveBodyReader {

    private final AvroHttpContext context;

    public ReactiveBodyReader(AvroHttpContext context) {
        this.context = context;
    }

    public BodyType target(ResolvableType type, boolean many) {
        BodyType target = Objects.requireNonNull(context.resolver().readable(type));
        return many && target.kind() == BodyType.Kind.RECORD ? target.as(BodyType.Kind.STREAM) : target;
    }

    /** With {@code many}, each record is an element; otherwise the whole body is one. */
    public Flux<Object> response(ResolvableType type, boolean many, ReactiveHttpInputMessage message) {
        return Flux.deferContextual(view -> Flux.using(
                        context.budget()::openUnshared,
                        account -> {
                            SchemaMemory memory = view.<SchemaMemory>getOrEmpty(ReceivedBody.class)
                                    .orElse(SchemaMemory.NONE);
                            BodyReader body = new BodyReader(
                                    context, Side.CLIENT, message.getHeaders(), target(type, many), memory, account);
                            try {
                                body.check();
                            } catch (Fault fault) {
                                return ReactiveBodies.drain(message.getBody(), body.drainLimit())
                                        .then(Mono.error(fault));
                            }
                            return read(body, type, many, account, message.getBody(), false);
                        },
                        MemoryAccount::close))
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    public Flux<Object> read(
            BodyReader body,
            ResolvableType type,
            boolean many,
            MemoryAccount account,
            Flux<DataBuffer> buffers,
            boolean required) {
        return target(type, many).kind() == BodyType.Kind.STREAM
                ? ReactiveBodies.records(body, buffers, required)
                : ReactiveBodies.whole(body, account, buffers, required)
                        .map(value -> JavaTypes.adapt(value, type))
                        .flux();
    }

    /** Reads a response that is at hand. */
    public @Nullable Object whole(ResolvableType type, HttpHeaders headers, SchemaMemory memory, byte[] body) {
        try {
            BodyReader reader =
                    new BodyReader(context, Side.CLIENT, headers, target(type, false), memory, MemoryAccount.NONE);
            reader.check();
            Object value = reader.decode(Bytes.of(body));
            return value == null ? null : JavaTypes.adapt(value, type);
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    public static DecodingException failure(Fault fault) {
        return new DecodingException(fault.getMessage(), fault);
    }
}
