package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BlockingStreamReader;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.RequestPolicy;
import dev.avrohttp.internal.web.http.EntityTags;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import dev.avrohttp.internal.web.server.ExactAnswerPolicy;
import dev.avrohttp.internal.web.server.MarkedRequests;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.method.HandlerMethod;

/** Reads requests and writes responses in Spring MVC. */
public final class ServerBodyConverter {
    /** A stream takes any type, so that it comes here to be closed even when the answer is a 406. */
    private static final List<MediaType> STREAM_TYPES = Stream.concat(
                    Format.SERVER_TYPES.stream(), Stream.of(MediaType.APPLICATION_NDJSON, MediaType.ALL))
            .toList();

    private static final String ACCOUNT = MemoryAccount.class.getName();

    /** The request attribute that says that an answer has failed after it had begun. */
    static final String BROKEN_OFF = ServerBodyConverter.class.getName() + ".brokenOff";

    /** The request attribute that says that an Avro body has been read for the handler. */
    static final String AVRO_READ = ServerBodyConverter.class.getName() + ".avroRead";

    private final AvroHttpContext context;
    private final DelegateConverters others;

    public ServerBodyConverter(AvroHttpContext context, DelegateConverters others) {
        this.context = context;
        this.others = others;
    }

    /** Spring weighs each offered type against each accepted one, so the synonyms are offered only to a request that may name one. */
    public List<MediaType> offeredTypes(Class<?> type, List<MediaType> usual) {
        CurrentExchange exchange = CurrentExchange.get();
        // A value has a class. An interface is a parameter's type, which Spring asks about for the Accept of a 415.
        if (type.isInterface() && !mayHaveRecords(exchange)) {
            return List.of();
        }
        if (Stream.class.isAssignableFrom(type)) {
            // The stream of a marked class is not this converter's to refuse.
            return mayHaveRecords(exchange) ? STREAM_TYPES : STREAM_TYPES.subList(0, STREAM_TYPES.size() - 1);
        }
        return exchange != null && Format.mayNameSynonym(exchange.requestHeaders()) ? Format.SERVER_TYPES : usual;
    }

    private boolean mayHaveRecords(@Nullable CurrentExchange exchange) {
        List<MethodParameter> parts = exchange == null ? List.of() : exchange.handlerParts();
        return parts.isEmpty()
                || parts.stream()
                        .anyMatch(part ->
                                BodyTypeResolver.isRecords(context.resolver().ofHandler(part)));
    }

    /** Spring tells only Jackson's converter of a handler's view. */
    private static boolean hasViewOnParameter(@Nullable CurrentExchange exchange) {
        return exchange != null
                && exchange.handler() instanceof HandlerMethod method
                && Stream.of(method.getMethodParameters()).anyMatch(JsonViews::isDeclared);
    }

    public Object read(ResolvableType type, BodyType target, HttpInputMessage message) throws IOException {
        CurrentExchange exchange = CurrentExchange.get();
        if (target instanceof BodyType.Marked) {
            AnswerPolicy.requireNoView(target, hasViewOnParameter(exchange), message.getHeaders());
        }
        MemoryAccount shared = sharedAccount(exchange);
        MemoryAccount account = shared == null ? context.budget().open() : shared;
        BodyReader body =
                new BodyReader(context, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE, account);
        if (exchange != null) {
            body.onRoute(exchange.row(context, true), MarkedRequests.asksForExactForm(exchange, target));
        }
        boolean streams = target.kind() == BodyType.Kind.STREAM;
        boolean kept = false;
        try {
            Object value = streams
                    ? BlockingStreamReader.stream(
                            body,
                            message.getBody(),
                            AvroRequestException::new,
                            exchange == null ? account::close : () -> {})
                    : JavaTypes.adapt(Objects.requireNonNull(body.read(message.getBody())), type);
            kept = streams || (exchange != null && account.holdsAny());
            if (exchange != null) {
                if (kept) {
                    exchange.setAttribute(ACCOUNT, account);
                    exchange.onEnd(() -> {
                        try (account) {
                            if (value instanceof Stream<?> records) {
                                records.close();
                            }
                        }
                    });
                }
                if (Format.isAvro(Format.contentType(message.getHeaders()))) {
                    markRead(exchange);
                }
                String codings = body.betterCodings();
                if (codings != null) {
                    exchange.setResponseHeader(HttpHeaders.ACCEPT_ENCODING, codings);
                }
            }
            return value;
        } catch (Fault fault) {
            throw new AvroRequestException(fault);
        } finally {
            if (!kept && shared == null) {
                account.close();
            }
        }
    }

    /** Without the filter, nothing sees the status in time, so every answer gets the mark of a handler's 415. */
    static void markRead(CurrentExchange exchange) {
        exchange.setAttribute(AVRO_READ, true);
        if (exchange.attribute(EntityTags.ATTRIBUTE) == null) {
            exchange.setResponseHeader(HttpHeaders.ACCEPT, AvroMediaTypes.APPLICATION_AVRO_VALUE);
        }
    }

    private static @Nullable MemoryAccount sharedAccount(@Nullable CurrentExchange exchange) {
        return exchange == null ? null : (MemoryAccount) exchange.attribute(ACCOUNT);
    }

    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpResponse message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        // An event of a stream, or a part, has a response of another class.
        CurrentExchange exchange = message instanceof ServletServerHttpResponse ? CurrentExchange.get() : null;
        AnswerPolicy policy = exchange == null ? null : new AnswerPolicy(context, exchange);
        BodyType body = AnswerPolicy.bodyOf(context, type, value);
        Map<String, Object> json =
                body != null && !(body instanceof BodyType.Marked) ? hints : withView(hints, exchange);
        MemoryAccount shared = sharedAccount(exchange);
        try (Stream<?> records = value instanceof Stream<?> stream ? stream : null;
                MemoryAccount own = shared == null ? context.budget().open() : null) {
            BodyWriter writer = policy != null
                    ? policy.writerFor(
                            body,
                            selected,
                            JsonViews.isHinted(json),
                            message.getHeaders(),
                            exact -> ((ServletExactExchange) exact).onlookerOf(message))
                    : body == null
                            ? null
                            : RequestPolicy.forPart(
                                    context, Side.SERVER, Payload.of(context, type, value, selected, json));
            if (writer == null) {
                delegate(value, type, body, policy, selected, message, json);
            } else if (records != null) {
                // A stream holds one block, and its handler may still be reading the request.
                stream(records, new StreamingBodyWriter(writer, MemoryAccount.NONE), message, exchange);
            } else {
                whole(value, writer, Objects.requireNonNullElse(shared, own), message, exchange);
            }
        } catch (Fault fault) {
            throw new AvroRequestException(policy == null ? fault.afterHandler() : policy.afterHandler(fault));
        }
    }

    private static @Nullable Map<String, Object> withView(
            @Nullable Map<String, Object> hints, @Nullable CurrentExchange exchange) {
        return exchange != null
                        && exchange.handler() instanceof HandlerMethod method
                        && JsonViews.isDeclared(method.getReturnType())
                ? JsonViews.hintFor(method.getReturnType())
                : hints;
    }

    private void delegate(
            Object value,
            ResolvableType type,
            @Nullable BodyType marked,
            @Nullable AnswerPolicy policy,
            @Nullable MediaType selected,
            ServerHttpResponse message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        // If the handler returned a record, an advice has replaced it. That has run, so a 406 would come too late.
        boolean replaced = marked == null
                && (!(value instanceof Collection<?>)
                        || BodyTypeResolver.isRecords(context.resolver().writable(type, value.getClass())));
        MediaType label = policy == null || selected == null
                ? MediaType.APPLICATION_JSON
                : policy.labelFor(value.getClass(), selected, replaced, message.getHeaders());
        ExactAnswerPolicy exact =
                policy == null || replaced ? null : ExactAnswerPolicy.of(context, policy.exchange(), label);
        if (exact != null
                && ExactBodyAdvice.write(
                        exact, value, type, others.jsonWriter(value, type), label, hints, message, () -> {})) {
            return;
        }
        if (marked != null) {
            others.writeJson(value, type, marked, message, hints);
        } else {
            others.write(value, replaced ? ResolvableType.forClass(value.getClass()) : type, label, message, hints);
        }
    }

    private static void whole(
            Object value,
            BodyWriter writer,
            MemoryAccount account,
            ServerHttpResponse message,
            @Nullable CurrentExchange exchange)
            throws IOException {
        AtomicBoolean begun = new AtomicBoolean();
        EncodedBody encoded;
        try {
            encoded = writer.encode(
                    value,
                    account,
                    exchange == null
                            ? null
                            : description -> {
                                description.accept(message.getHeaders());
                                begun.set(true);
                                message.flush();
                                return message.getBody();
                            });
        } catch (PieceOutput.ReaderGone ex) {
            throw ex.getCause();
        } catch (RuntimeException ex) {
            throw begun.get() ? brokenOff(ex, exchange) : ex;
        }
        if (encoded != null) {
            encoded.describe(message.getHeaders());
            encoded.writeTo(message.getBody());
        }
    }

    private static BrokenOffException brokenOff(RuntimeException cause, @Nullable CurrentExchange exchange) {
        if (exchange != null) {
            exchange.setAttribute(BROKEN_OFF, true);
        }
        return new BrokenOffException(cause);
    }

    private static void stream(
            Stream<?> records,
            StreamingBodyWriter writer,
            ServerHttpResponse message,
            @Nullable CurrentExchange exchange)
            throws IOException {
        AtomicBoolean begun = new AtomicBoolean();
        try {
            writer.write(records, piece -> {
                if (!begun.getAndSet(true)) {
                    writer.describe(message.getHeaders());
                }
                message.getBody().write(piece.array(), 0, piece.length());
                message.flush();
            });
        } catch (RuntimeException ex) {
            throw begun.get() ? brokenOff(ex, exchange) : ex;
        }
    }
}
