package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.client.blocking.ClientBodyConverter;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.servlet.ReactiveArguments;
import dev.avrohttp.internal.web.server.servlet.ServerBodyConverter;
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
    /** Where a converter is used, with the types that it lists there. {@code RestTemplate} makes its Accept header from them. */
    private enum Role {
        /** JSON comes first because a server's first type wins a wildcard. */
        EITHER(List.of(MediaType.APPLICATION_JSON, Format.AVRO_KNOWING_NONE, AvroMediaTypes.APPLICATION_AVRO_JSON)),
        CLIENT(List.of(Format.AVRO_KNOWING_NONE, MediaType.APPLICATION_JSON, AvroMediaTypes.APPLICATION_AVRO_JSON)),
        SERVER(Format.MAIN_TYPES);

        @SuppressWarnings("ImmutableEnumChecker")
        private final List<MediaType> types;

        Role(List<MediaType> types) {
            this.types = types;
        }
    }

    private final AvroHttpContext context;
    private final ServerBodyConverter server;
    private final ClientBodyConverter client;
    private final AvroCodec codec;
    private final Role role;

    /** Creates a converter with a codec of its own. */
    public AvroHttpMessageConverter() {
        this(AvroCodec.create());
    }

    /** Creates a converter that uses the given codec's settings and its cache of schemas. */
    public AvroHttpMessageConverter(AvroCodec codec) {
        this(codec, new DelegateConverters(), Role.EITHER);
    }

    private AvroHttpMessageConverter(AvroCodec codec, DelegateConverters others, Role role) {
        this.codec = codec;
        this.context = AvroHttpContext.of(codec);
        this.server = new ServerBodyConverter(context, others);
        this.client = new ClientBodyConverter(context, others);
        this.role = role;
    }

    AvroCodec codec() {
        return codec;
    }

    AvroHttpMessageConverter forClient(DelegateConverters others) {
        return new AvroHttpMessageConverter(codec, others, Role.CLIENT);
    }

    AvroHttpMessageConverter forServer(DelegateConverters others) {
        return new AvroHttpMessageConverter(codec, others, Role.SERVER);
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return Format.SERVER_TYPES;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        if (role == Role.CLIENT) {
            return role.types;
        }
        return BodyTypeResolver.isGenerated(type)
                        || Collection.class.isAssignableFrom(type)
                        || Stream.class.isAssignableFrom(type)
                        || type == Optional.class
                        || context.marked().mayBeBody(type)
                        || canWrite(type, null)
                ? ServerBodyConverter.offeredTypes(type, role.types)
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
        // Jackson's converter keeps the JSON of a marked class, except as the streams that it cannot read.
        boolean stream = Stream.class.isAssignableFrom(type.toClass());
        boolean readable = mediaType == null
                || Format.isAvro(mediaType)
                || (stream && Format.isLines(mediaType))
                || ((stream || list != null) && Format.of(mediaType) != null);
        return readable && context.marked().declared(list == null ? type : list) != null;
    }

    /** Spring's clients take a null, as Jackson's converter gives them one, though the interface does not say so. */
    @Override
    @SuppressWarnings("NullAway")
    public @Nullable Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType target = context.readable(type);
        if (target == null) {
            ResolvableType list = ReactiveArguments.asList(type);
            Assert.isTrue(
                    list != null && context.readable(list) != null,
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
        boolean onServer = role == Role.SERVER;
        if (body == null) {
            return canWriteOther(type, valueClass, mediaType, onServer);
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
        if (context.marked().writable(type, valueClass) != null) {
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
        if (message instanceof ServerHttpResponse response) {
            server.write(value, type, mediaType, response, hints);
        } else {
            client.write(value, type, mediaType, message, hints);
        }
    }
}
