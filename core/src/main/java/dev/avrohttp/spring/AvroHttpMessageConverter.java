package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.client.ClientBodies;
import dev.avrohttp.internal.web.mvc.ReactiveArguments;
import dev.avrohttp.internal.web.mvc.ServerBodies;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.OtherConverters;
import dev.avrohttp.internal.web.protocol.Protocol;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.util.Assert;

/**
 * Reads and writes Avro records as {@code application/avro}, {@code application/avro+json} and {@code application/json},
 * in Spring MVC, in the blocking clients and in tests. It must come before the JSON converter, which keeps the
 * JSON of an {@link dev.avrohttp.AvroRecord}.
 *
 * <pre>{@code
 * MockMvcBuilders.standaloneSetup(controller).setMessageConverters(new AvroHttpMessageConverter()).build();
 * }</pre>
 *
 * <p>In a client, the converter by itself sends the schema with every request and asks for it with every response, so the
 * two ends may have different versions of it. {@link AvroHttpSetup} adds a handshake that sends a schema only once.
 *
 * @since 0.2.0
 */
public final class AvroHttpMessageConverter implements SmartHttpMessageConverter<Object> {
    /** {@code RestTemplate} makes its Accept header from these. JSON comes first because a server's first type wins a wildcard. */
    private static final List<MediaType> EITHER_SIDE =
            List.of(MediaType.APPLICATION_JSON, Format.AVRO_KNOWING_NONE, AvroMediaTypes.APPLICATION_AVRO_JSON);

    private static final List<MediaType> CLIENT =
            List.of(Format.AVRO_KNOWING_NONE, MediaType.APPLICATION_JSON, AvroMediaTypes.APPLICATION_AVRO_JSON);

    private final Protocol protocol;
    private final ServerBodies server;
    private final ClientBodies client;
    private final List<MediaType> types;

    /** Creates a converter with a codec of its own. */
    public AvroHttpMessageConverter() {
        this(AvroCodec.create());
    }

    /** Creates a converter that uses the given codec's settings and its cache of schemas. */
    public AvroHttpMessageConverter(AvroCodec codec) {
        this(Protocol.of(codec), new OtherConverters(), EITHER_SIDE);
    }

    private AvroHttpMessageConverter(Protocol protocol, OtherConverters others, List<MediaType> types) {
        this.protocol = protocol;
        this.server = new ServerBodies(protocol, others);
        this.client = new ClientBodies(protocol, others);
        this.types = types;
    }

    Protocol protocol() {
        return protocol;
    }

    AvroHttpMessageConverter forClient(OtherConverters others) {
        return new AvroHttpMessageConverter(protocol, others, CLIENT);
    }

    AvroHttpMessageConverter forServer(OtherConverters others) {
        return new AvroHttpMessageConverter(protocol, others, Format.MAIN_TYPES);
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return Format.SERVER_TYPES;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        if (isClient()) {
            return types;
        }
        return BodyTypeResolver.isGenerated(type)
                        || Collection.class.isAssignableFrom(type)
                        || Stream.class.isAssignableFrom(type)
                        || type == Optional.class
                        || protocol.ordinary().mayBeBody(type)
                        || canWrite(type, null)
                ? ServerBodies.offeredTypes(type, types)
                : List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        if (BodyTypeResolver.canRead(type, mediaType)) {
            return true;
        }
        ResolvableType list = ReactiveArguments.asList(type);
        if (list != null && BodyTypeResolver.canRead(list, mediaType)) {
            return true;
        }
        if (mediaType != null
                && !Format.isAvro(mediaType)
                && list == null
                && !Stream.class.isAssignableFrom(type.toClass())
                && !isClient()) {
            return false;
        }
        BodyType ordinary = protocol.ordinary().declared(list == null ? type : list);
        if (ordinary == null || isUnderView()) {
            return false;
        }
        // Jackson's converter keeps the JSON of an ordinary class, except as the streams that it cannot read.
        boolean stream = ordinary.kind() == BodyType.Kind.STREAM;
        return mediaType == null
                || Format.isAvro(mediaType)
                || (stream && Format.isLines(mediaType))
                || ((stream || list != null) ? Format.of(mediaType) != null : client.passesOn(type, mediaType));
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isClient() {
        return types == CLIENT;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isServer() {
        return types == Format.MAIN_TYPES;
    }

    private boolean isUnderView() {
        return !isClient() && ServerBodies.handlerHasView();
    }

    /** Spring's clients take a null, as Jackson's converter gives them one, though the interface does not say so. */
    @Override
    @SuppressWarnings("NullAway")
    public @Nullable Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType target = protocol.readable(type);
        if (target == null) {
            ResolvableType list = ReactiveArguments.asList(type);
            Assert.isTrue(
                    list != null && protocol.readable(list) != null,
                    () -> type + " is not an Avro record, or a collection of them.");
            return ReactiveArguments.adapt((List<?>) read(list, message, hints), type);
        }
        return message instanceof ClientHttpResponse
                ? client.read(type, target, message, hints)
                : server.read(type, target, message);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        BodyType body = BodyTypeResolver.writable(type, valueClass);
        boolean onServer = isServer();
        if (body == null) {
            return canWriteOther(type, valueClass, mediaType, onServer) && !isUnderView();
        }
        return mediaType == null
                || !mediaType.isConcrete()
                || Format.of(mediaType) != null
                || (body.kind() == BodyType.Kind.STREAM && (onServer || Format.isLines(mediaType)));
    }

    private boolean canWriteOther(
            ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType, boolean onServer) {
        boolean lines = Format.isLines(mediaType) && Stream.class.isAssignableFrom(valueClass);
        if (mediaType != null && !Format.isAvro(mediaType) && !lines) {
            return false;
        }
        if (protocol.ordinary().writable(type, valueClass) != null) {
            return true;
        }
        // A server looks at the items of a collection before it takes it for records.
        return (Format.isAvro(mediaType) || (mediaType == null && onServer))
                && (!onServer || Collection.class.isAssignableFrom(valueClass))
                && BodyTypeResolver.undeclared(type, valueClass) != null;
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType declared = BodyTypeResolver.writable(type, value.getClass());
        if (message instanceof ServerHttpResponse response) {
            server.write(value, type, declared, mediaType, response, hints);
            return;
        }
        BodyType ordinary = declared == null ? protocol.ordinary().writable(type, value.getClass()) : null;
        ordinary = declared == null && ordinary == null ? protocol.ordinary().ofValue(type, value) : ordinary;
        if (ordinary != null) {
            client.writeOrdinary(value, type, ordinary, mediaType, message, hints);
        } else {
            declared = declared == null ? BodyTypeResolver.undeclared(type, value.getClass()) : declared;
            client.write(value, declared == null ? BodyType.of(null) : declared, mediaType, message);
        }
    }
}
