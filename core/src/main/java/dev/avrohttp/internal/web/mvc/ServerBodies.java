package dev.avrohttp.internal.web.mvc;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BlockingStreamReader;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.BodyWriter;
import dev.avrohttp.internal.web.protocol.EncodedBody;
import dev.avrohttp.internal.web.protocol.EntityTags;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.Negotiation;
import dev.avrohttp.internal.web.protocol.OtherConverters;
import dev.avrohttp.internal.web.protocol.Problem;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import dev.avrohttp.internal.web.protocol.StreamingBodyWriter;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpResponse;

/** Reads requests and writes responses in Spring MVC. */
public final class ServerBodies {
    /** A stream takes any type, so that it comes here to be closed even when the answer is a 406. */
    private static final List<MediaType> STREAM_TYPES = Stream.concat(
                    Format.SERVER_TYPES.stream(), Stream.of(MediaType.APPLICATION_NDJSON, MediaType.ALL))
            .toList();

    private static final String ACCOUNT = MemoryAccount.class.getName();

    /** The request attribute that says that a stream has failed after its response had begun. */
    static final String BROKEN_OFF = ServerBodies.class.getName() + ".brokenOff";

    private final Protocol protocol;
    private final OtherConverters others;

    public ServerBodies(Protocol protocol, OtherConverters others) {
        this.protocol = protocol;
        this.others = others;
    }

    /** Spring weighs each offered type against each accepted one, so the synonyms are offered only to a request that may name one. */
    public static List<MediaType> offeredTypes(Class<?> type, List<MediaType> usual) {
        CurrentExchange exchange = CurrentExchange.get();
        // A value has a class. An interface is a parameter's type, which Spring asks about for the Accept of a 415.
        if (type.isInterface() && exchange != null && !exchange.handlerHasRecords()) {
            return List.of();
        }
        if (Stream.class.isAssignableFrom(type)) {
            // The stream of an ordinary class is not this converter's to refuse.
            return exchange == null || exchange.handlerHasRecords()
                    ? STREAM_TYPES
                    : STREAM_TYPES.subList(0, STREAM_TYPES.size() - 1);
        }
        return exchange != null && exchange.mayNameSynonym() ? Format.SERVER_TYPES : usual;
    }

    /** Spring tells only Jackson's converter of a handler's view, so that one must have the ordinary classes. */
    public static boolean handlerHasView() {
        CurrentExchange exchange = CurrentExchange.get();
        return exchange != null && exchange.handlerHasView();
    }

    public Object read(ResolvableType type, BodyType target, HttpInputMessage message) throws IOException {
        CurrentExchange exchange = CurrentExchange.get();
        MemoryAccount shared = sharedAccount(exchange);
        MemoryAccount account = shared == null ? protocol.budget().open() : shared;
        BodyReader body =
                new BodyReader(protocol, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE, account);
        boolean streams = target.kind() == BodyType.Kind.STREAM;
        boolean kept = false;
        try {
            Object value = streams
                    ? BlockingStreamReader.stream(
                            body,
                            message.getBody(),
                            AvroRequestException::new,
                            exchange == null ? account::close : () -> {})
                    : BodyTypeResolver.adapt(Objects.requireNonNull(body.read(message.getBody())), type);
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

    private static @Nullable MemoryAccount sharedAccount(@Nullable CurrentExchange exchange) {
        return exchange == null ? null : (MemoryAccount) exchange.attribute(ACCOUNT);
    }

    /** {@code declared} is none where only the value can tell. */
    public void write(
            Object value,
            ResolvableType type,
            @Nullable BodyType declared,
            @Nullable MediaType selected,
            ServerHttpResponse message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        // An event of a stream, or a part, has a response of another class.
        CurrentExchange exchange = message instanceof ServletServerHttpResponse ? CurrentExchange.get() : null;
        Negotiation negotiation = exchange == null ? null : exchange.negotiation(message.getHeaders());
        BodyType ordinary = declared == null ? protocol.ordinary().ofValue(type, value) : null;
        if (ordinary != null && staysJson(selected, negotiation)) {
            others.writeJson(value, type, ordinary, message, hints);
            return;
        }
        if (ordinary == null && !BodyTypeResolver.holdsRecords(value)) {
            // If the handler returned a record, an advice has replaced it. That has run, so a 406 would come too late.
            boolean replaced = declared != null || !(value instanceof Collection<?>);
            MediaType label = negotiation == null || selected == null
                    ? MediaType.APPLICATION_JSON
                    : !Format.isAvro(selected)
                            ? selected
                            : negotiation.forOther(
                                    value.getClass(), selected, replaced || CurrentExchange.isAnsweringError());
            if (negotiation != null) {
                negotiation.vary(protocol);
            }
            others.write(value, replaced ? ResolvableType.forClass(value.getClass()) : type, label, message, hints);
            return;
        }
        BodyType body = ordinary != null
                ? ordinary
                : declared == null ? BodyType.of(null).as(BodyType.Kind.LIST) : declared;
        MemoryAccount shared = sharedAccount(exchange);
        try (Stream<?> records = value instanceof Stream<?> stream ? stream : null;
                MemoryAccount own = shared == null ? protocol.budget().open() : null) {
            BodyWriter writer = negotiation == null
                    ? BodyWriter.part(
                            protocol,
                            Side.SERVER,
                            body,
                            Objects.requireNonNullElse(selected, MediaType.APPLICATION_JSON))
                    : negotiation.forRecords(protocol, body, selected);
            if (negotiation != null && exchange != null) {
                negotiation.vary(protocol);
                tag(writer, exchange, message.getHeaders());
            }
            if (records != null) {
                // A stream holds one block, and its handler may still be reading the request.
                stream(records, new StreamingBodyWriter(writer, MemoryAccount.NONE), message, exchange);
                return;
            }
            MemoryAccount account = Objects.requireNonNullElse(shared, own);
            account.beginAnswer();
            EncodedBody encoded = writer.encode(value, account);
            encoded.describe(message.getHeaders());
            encoded.writeTo(message.getBody());
        } catch (Fault fault) {
            throw new AvroRequestException(Problem.afterHandler(fault, exchange != null && exchange.isSafe()));
        }
    }

    /**
     * A functional endpoint and an event select no type. A caller asks for Avro with the class of a good answer in mind, so
     * an error stays JSON.
     */
    private static boolean staysJson(@Nullable MediaType selected, @Nullable Negotiation negotiation) {
        return negotiation == null
                ? selected == null
                : CurrentExchange.isAnsweringError() || (selected == null && !negotiation.prefersAvro());
    }

    /** Spring has moved the tag of a GET's entity to the servlet's response by now. */
    private static void tag(BodyWriter writer, CurrentExchange exchange, HttpHeaders response) {
        String tag = writer.format() == Format.JSON || exchange.attribute(EntityTags.ATTRIBUTE) == null
                ? null
                : response.getFirst(HttpHeaders.ETAG);
        if (tag != null) {
            response.remove(HttpHeaders.ETAG);
            exchange.setResponseHeader(HttpHeaders.ETAG, new EntityTags(exchange.requestHeaders()).forAvro(tag));
        }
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
            if (!begun.get()) {
                throw ex;
            }
            if (exchange != null) {
                exchange.setAttribute(BROKEN_OFF, true);
            }
            throw new BrokenOffException(ex);
        }
    }
}
