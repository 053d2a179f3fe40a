package dev.avrohttp.internal.mvc;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.BlockingInflow;
import dev.avrohttp.internal.http.BodyTypes;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Negotiation;
import dev.avrohttp.internal.http.Outbound;
import dev.avrohttp.internal.http.Outflow;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Side;
import java.io.Flushable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.util.ObjectUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Reads and writes records in Spring MVC. It is for the server alone, since it looks at the current request. */
public final class ServerConverter implements SmartHttpMessageConverter<Object> {
    /** A stream takes any type, so that it comes here to be closed even when the answer is a 406. */
    private static final List<MediaType> STREAM_TYPES = Stream.concat(
                    Format.SERVER_TYPES.stream(), Stream.of(MediaType.ALL))
            .toList();

    private final Protocol protocol;
    private final ErrorBodyConverter others;

    public ServerConverter(Protocol protocol, ErrorBodyConverter others) {
        this.protocol = protocol;
        this.others = others;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return Format.SERVER_TYPES;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        if (Stream.class.isAssignableFrom(type)) {
            return STREAM_TYPES;
        }
        return Collection.class.isAssignableFrom(type) || type == Optional.class || canWrite(type, null)
                ? CurrentExchange.offeredTypes()
                : List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return BodyTypes.canRead(type, mediaType);
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType target = Objects.requireNonNull(BodyTypes.readable(type));
        Inbound body = new Inbound(protocol, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE);
        try {
            if (target.kind() == BodyType.Kind.STREAM) {
                return closedWithRequest(
                        BlockingInflow.stream(body, message.getBody(), AvroRequestException::new, () -> {}));
            }
            return BodyTypes.adapt(Objects.requireNonNull(body.read(message.getBody())), type);
        } catch (Fault fault) {
            throw new AvroRequestException(fault);
        }
    }

    private static Stream<?> closedWithRequest(Stream<?> records) {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            Runnable close = () -> {
                if (!current.getRequest().isAsyncStarted()) {
                    records.close();
                }
            };
            current.registerDestructionCallback(
                    ObjectUtils.identityToString(records), close, RequestAttributes.SCOPE_REQUEST);
        }
        return records;
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        BodyType body = BodyTypes.writable(type, valueClass);
        if (body == null) {
            return (mediaType == null || Format.isAvro(mediaType))
                    && Collection.class.isAssignableFrom(valueClass)
                    && BodyTypes.undeclared(type, valueClass) != null;
        }
        return mediaType == null || Format.of(mediaType) != null || body.kind() == BodyType.Kind.STREAM;
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType selected,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType known = BodyTypes.writable(type, value.getClass());
        BodyType declared = known == null ? BodyType.of(null).as(BodyType.Kind.LIST) : known;
        Negotiation negotiation =
                message instanceof ServletServerHttpResponse ? CurrentExchange.negotiation(message.getHeaders()) : null;
        if (known == null && !BodyTypes.holdsRecords(value)) {
            MediaType label = negotiation == null || selected == null
                    ? MediaType.APPLICATION_JSON
                    : negotiation.forOther(value.getClass(), selected, CurrentExchange.isError());
            message.getHeaders().setContentType(label);
            others.write(value, type, label, message, hints);
            return;
        }
        try (Stream<?> records = value instanceof Stream<?> stream ? stream : null) {
            Outbound body = negotiation == null
                    ? Outbound.part(
                            protocol,
                            Side.SERVER,
                            declared,
                            Objects.requireNonNullElse(selected, MediaType.APPLICATION_JSON))
                    : negotiation.forRecords(protocol, declared, selected);
            if (negotiation != null) {
                negotiation.vary(protocol);
            }
            if (records == null) {
                Encoded encoded = body.encode(value);
                encoded.describe(message.getHeaders());
                encoded.writeTo(message.getBody());
            } else {
                pour(records, new Outflow(body), message);
            }
        } catch (Fault fault) {
            throw new AvroRequestException(fault);
        }
    }

    private static void pour(Stream<?> records, Outflow flow, HttpOutputMessage message) throws IOException {
        AtomicBoolean begun = new AtomicBoolean();
        try {
            flow.pour(records, piece -> {
                if (!begun.getAndSet(true)) {
                    flow.describe(message.getHeaders());
                }
                message.getBody().write(piece.array(), 0, piece.length());
                if (message instanceof Flushable response) {
                    response.flush();
                }
            });
        } catch (RuntimeException ex) {
            throw begun.get() ? new ProblemResolver.BrokenOff(ex) : ex;
        }
    }
}
