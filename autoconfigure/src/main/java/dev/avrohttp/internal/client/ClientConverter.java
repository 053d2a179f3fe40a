package dev.avrohttp.internal.client;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.BlockingInflow;
import dev.avrohttp.internal.http.BodyTypes;
import dev.avrohttp.internal.http.ClientCall;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Outbound;
import dev.avrohttp.internal.http.Outflow;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Side;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.HttpRequest;
import org.springframework.http.MediaType;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.web.client.RestClientException;

/** Reads and writes records in {@code RestClient} and {@code RestTemplate}. */
public final class ClientConverter implements SmartHttpMessageConverter<Object> {
    private final Protocol protocol;
    private final Handshake handshake;

    public ClientConverter(Protocol protocol, Handshake handshake) {
        this.protocol = protocol;
        this.handshake = handshake;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return Format.CLIENT_TYPES;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        return Format.CLIENT_TYPES;
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return BodyTypes.canRead(type, mediaType);
    }

    /** Spring's clients take a null, as Jackson's converter gives them one, though the interface does not say so. */
    @Override
    @SuppressWarnings("NullAway")
    public @Nullable Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType target = Objects.requireNonNull(BodyTypes.readable(type));
        CallResponse response = CallResponse.of(message);
        Inbound body = new Inbound(
                protocol,
                Side.CLIENT,
                message.getHeaders(),
                target,
                response == null ? SchemaMemory.NONE : response.memory());
        try {
            if (target.kind() == BodyType.Kind.STREAM && response != null) {
                return BlockingInflow.stream(body, message.getBody(), ClientConverter::failure, response.keepOpen());
            }
            // With no way to keep the response open, a stream too is read whole.
            Object value = body.read(message.getBody());
            return value == null ? null : BodyTypes.adapt(value, type);
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        if (BodyTypes.writable(type, valueClass) == null) {
            return Format.isAvro(mediaType) && BodyTypes.undeclared(type, valueClass) != null;
        }
        return mediaType == null || !mediaType.isConcrete() || Format.of(mediaType) != null;
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        BodyType declared = BodyTypes.writable(type, value.getClass());
        declared = declared == null ? Objects.requireNonNull(BodyTypes.undeclared(type, value.getClass())) : declared;
        ClientCall call = message instanceof HttpRequest request ? handshake.callOf(request) : null;
        try {
            Outbound body = call == null
                    ? Outbound.part(
                            protocol,
                            Side.CLIENT,
                            declared,
                            Objects.requireNonNullElse(mediaType, AvroMediaTypes.APPLICATION_AVRO))
                    : call.outbound(declared, message.getHeaders());
            if (value instanceof Stream<?> records) {
                StreamUpload.start(records, new Outflow(body), message);
            } else {
                send(call == null ? body.encode(value) : call.encode(body, value), message);
            }
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    static void send(Encoded body, HttpOutputMessage message) throws IOException {
        body.describe(message.getHeaders());
        if (message instanceof StreamingHttpOutputMessage streaming) {
            streaming.setBody(new StreamingHttpOutputMessage.Body() {
                @Override
                public void writeTo(OutputStream out) throws IOException {
                    body.writeTo(out);
                }

                @Override
                public boolean repeatable() {
                    return true;
                }
            });
        } else {
            body.writeTo(message.getBody());
        }
    }

    static RestClientException failure(Fault fault) {
        return new RestClientException(fault.getMessage(), fault);
    }
}
