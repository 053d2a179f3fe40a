package dev.avrohttp.internal.http;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.framing.Framing;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.schema.WriterSchema;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;

/** The client's side of the handshake, for one call. */
public final class ClientCall implements SchemaMemory {
    /** The request attribute under which the call travels. */
    public static final String ATTRIBUTE = ClientCall.class.getName();

    /** The wildcard is for answers that are no records. A quality on it would cost Spring's negotiation more than the codec takes. */
    private static final String DEFAULT_ACCEPT = AvroMediaTypes.APPLICATION_AVRO_VALUE + ", */*";

    private final Routes routes;
    private final Supplier<String> route;

    /** Held here, so that each can still be read when the answer arrives, whatever the caches have dropped. */
    private volatile @Nullable List<WriterSchema> listed;

    private volatile @Nullable Supplier<Encoded> asContainer;
    private volatile @Nullable Throwable sourceFailure;

    public ClientCall(Routes routes, HttpMethod method, URI uri, @Nullable Object template) {
        this.routes = routes;
        this.route = SingletonSupplier.of(() -> Routes.key(method, uri, template));
    }

    /** Decides how to write the request's body. With no Accept of the caller's, binary Avro asks for the same in return. */
    public Outbound outbound(BodyType declared, HttpHeaders headers) {
        Protocol protocol = routes.protocol;
        MediaType type = Format.contentType(headers);
        Outbound body = Outbound.of(
                protocol,
                Side.CLIENT,
                declared,
                type == null || !type.isConcrete() ? AvroMediaTypes.APPLICATION_AVRO : type,
                null,
                headers,
                protocol.compresses() ? ContentCoding.GZIP : ContentCoding.IDENTITY);
        if (body.format() == Format.AVRO) {
            acceptBinaryByDefault(headers);
        }
        return body;
    }

    public static void acceptBinaryByDefault(HttpHeaders headers) {
        if (headers.getFirst(HttpHeaders.ACCEPT) == null) {
            headers.set(HttpHeaders.ACCEPT, DEFAULT_ACCEPT);
        }
    }

    /** Encodes the first attempt, and keeps what a second would need. */
    public Encoded encode(Outbound body, Object value) {
        if (body.framing() == Framing.CONTAINER) {
            return body.encode(value);
        }
        if (body.format() == Format.AVRO && body.framing() == null && routes.startsWithContainer(route.get())) {
            return body.asContainer().encode(value);
        }
        Encoded first = body.encode(value);
        asContainer = () -> body.asContainer().encode(value);
        return first;
    }

    /** Keeps why the request's source failed: the server's refusal of the broken body may arrive before that error does. */
    public void sourceFailed(Throwable cause) {
        sourceFailure = cause;
    }

    public @Nullable Throwable sourceFailure() {
        return sourceFailure;
    }

    /** Whether a request accepts binary Avro by name. */
    public static boolean acceptsBinary(HttpHeaders headers) {
        return headers.getOrEmpty(HttpHeaders.ACCEPT).stream()
                        .anyMatch(value -> value.toLowerCase(Locale.ROOT).contains("avro"))
                && Parameters.accepted(headers).stream().anyMatch(type -> Format.of(type) == Format.AVRO);
    }

    /** Lists, on each binary type in Accept, the ids that this route has answered with. */
    public void listKnown(HttpHeaders headers) {
        if (!acceptsBinary(headers)) {
            return;
        }
        List<WriterSchema> schemas = routes.seen(route.get());
        String known = schemas.isEmpty()
                ? "none"
                : schemas.stream().map(WriterSchema::id).collect(Collectors.joining("."));
        listed = schemas;
        headers.setAccept(headers.getAccept().stream()
                .map(type -> Format.of(type) == Format.AVRO ? Parameters.with(type, Parameters.KNOWN, known) : type)
                .toList());
    }

    /** Returns the body to send once more, if this answer asks for a container. It does so once at most. */
    public @Nullable Encoded retry(HttpStatusCode status, HttpHeaders response) {
        Supplier<Encoded> again = asContainer;
        if (again == null) {
            return null;
        }
        asContainer = null;
        boolean asked = status.value() == HttpStatus.UNSUPPORTED_MEDIA_TYPE.value()
                && Parameters.accepted(response).stream()
                        .anyMatch(type -> Format.of(type) == Format.AVRO
                                && Framing.CONTAINER
                                        .parameter()
                                        .equalsIgnoreCase(Parameters.get(type, Parameters.FRAMING)));
        if (!asked) {
            routes.accepted(route.get());
            return null;
        }
        routes.refused(route.get());
        routes.protocol.traffic().handshake(Side.CLIENT, true);
        return again.get();
    }

    @Override
    public @Nullable WriterSchema find(String id) {
        for (WriterSchema schema : Objects.<List<WriterSchema>>requireNonNullElse(listed, List.of())) {
            if (schema.item().id().equals(id) || schema.item().arrayId().equals(id)) {
                return new WriterSchema(schema.item(), !schema.item().id().equals(id));
            }
        }
        return null;
    }

    @Override
    public void saw(WriterSchema schema) {
        if (listed != null && find(schema.id()) == null) {
            routes.saw(route.get(), schema);
            routes.protocol.traffic().handshake(Side.CLIENT, false);
        }
    }
}
