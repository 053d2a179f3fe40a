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

    private final BodyTypeResolver resolver;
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
        AvroHttpContext context = AvroHttpContext.of(codec);
        this.resolver = context.resolver();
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
        return Collection.class.isAssignableFrom(type)
                        || Stream.class.isAssignableFrom(type)
                        || type == Optional.class
                        || resolver.extendsMarkedClass(type)
                        || canWrite(type, null)
                ? server.offeredTypes(type, role.types)
                : List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        ResolvableType list = resolver.asList(type);
        BodyType body = resolver.readable(list == null ? type : list);
        if (body == null || mediaType == null) {
            return body != null;
        }
        boolean stream = body.kind() == BodyType.Kind.STREAM;
        if (Format.isLines(mediaType)) {
            return stream;
        }
        // Jackson's converter keeps the JSON of a marked class, except as the streams that it cannot read.
        boolean onlyAvro = body instanceof BodyType.Marked && !stream && list == null;
        return onlyAvro ? Format.isAvro(mediaType) : Format.of(mediaType) != null;
    }

    /** Spring's clients take a null, as Jackson's converter gives them one, though the interface does not say so. */
    @Override
    @SuppressWarnings("NullAway")
    public @Nullable Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType target = resolver.readable(type);
        if (target == null) {
            ResolvableType list = resolver.asList(type);
            Assert.isTrue(
                    list != null && resolver.readable(list) != null,
                    () -> type + " is not an Avro record, or a collection of them.");
            return ReactiveArguments.adapt((List<?>) read(list, message, hints), type);
        }
        return message instanceof ClientHttpResponse
                ? client.read(type, target, message, hints)
                : server.read(type, target, message);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        BodyType body = resolver.writable(type, valueClass);
        boolean onServer = role == Role.SERVER;
        if (body == null) {
            // A server looks at the items of a collection before it takes it for records.
            return (Format.isAvro(mediaType) || (mediaType == null && onServer))
                    && (!onServer || Collection.class.isAssignableFrom(valueClass))
                    && resolver.undeclared(type, valueClass) != null;
        }
        if (body instanceof BodyType.Marked) {
            return mediaType == null
                    || Format.isAvro(mediaType)
                    || (Format.isLines(mediaType) && Stream.class.isAssignableFrom(valueClass));
        }
        return mediaType == null
                || !mediaType.isConcrete()
                || Format.of(mediaType) != null
                || (body.kind() == BodyType.Kind.STREAM && (onServer || Format.isLines(mediaType)));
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
