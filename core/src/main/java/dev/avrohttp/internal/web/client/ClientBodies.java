package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BlockingStreamReader;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.BodyWriter;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.EncodedBody;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.OrdinaryBodyResolver;
import dev.avrohttp.internal.web.protocol.OtherConverters;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import dev.avrohttp.internal.web.protocol.StreamingBodyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.HttpRequest;
import org.springframework.http.MediaType;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.web.client.RestClientException;

/** Reads responses and writes requests for the blocking clients. */
public final class ClientBodies {
    private final Protocol protocol;
    private final OtherConverters others;

    public ClientBodies(Protocol protocol, OtherConverters others) {
        this.protocol = protocol;
        this.others = others;
    }

    /** Whether {@link #read} can hand an ordinary class's JSON on. It takes that only to see what the answer is read as. */
    public boolean passesOn(ResolvableType type, @Nullable MediaType mediaType) {
        return Format.of(mediaType) == Format.JSON && others.reader(type, mediaType) != null;
    }

    public @Nullable Object read(
            ResolvableType type, BodyType target, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        CallResponse response = CallResponse.of(message);
        SchemaMemory memory =
                response != null ? response.claim() : Objects.requireNonNullElse(CurrentCall.get(), SchemaMemory.NONE);
        MediaType label = target.ordinary() == null ? null : Format.contentType(message.getHeaders());
        SmartHttpMessageConverter<?> json = Format.of(label) == Format.JSON && target.kind() != BodyType.Kind.STREAM
                ? others.reader(type, label)
                : null;
        if (target.ordinary() != null && OrdinaryBodyResolver.hintsAtView(hints) && json == null) {
            throw new RestClientException("A JSON view cannot be applied to this body. Ask for application/json.");
        }
        if (memory instanceof ClientCall call && !OrdinaryBodyResolver.hintsAtView(hints)) {
            call.readAsRecords();
        }
        if (json != null) {
            return json.read(type, message, hints);
        }
        MemoryAccount account = protocol.budget().open();
        BodyReader body = new BodyReader(protocol, Side.CLIENT, message.getHeaders(), target, memory, account);
        try {
            if (target.kind() == BodyType.Kind.STREAM && response != null) {
                Runnable close = response.keepOpen();
                return BlockingStreamReader.stream(body, message.getBody(), ClientBodies::failure, () -> {
                    account.close();
                    close.run();
                });
            }
            // With no way to keep the response open, a stream too is read whole.
            try (account) {
                Object value = target.kind() == BodyType.Kind.STREAM
                        ? BlockingStreamReader.stream(body, message.getBody(), ClientBodies::failure, () -> {})
                                .toList()
                        : body.read(message.getBody());
                return value == null ? null : BodyTypeResolver.adapt(value, type);
            }
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    /**
     * Writes an ordinary class. Unless the caller names a type, it goes as Avro only where a refusal can be followed with
     * JSON, which takes the handshake and a body that can be written twice.
     */
    public void writeOrdinary(
            Object value,
            ResolvableType type,
            BodyType declared,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        boolean named = mediaType != null && mediaType.isConcrete();
        ClientCall call = value instanceof Stream<?> || isPart(message) ? null : callOf(message);
        boolean json = OrdinaryBodyResolver.hintsAtView(hints)
                || (call != null && call.sendsJson())
                || (!named && (call == null || protocol.ordinary().ofValue(type, value) == null));
        if (json) {
            others.writeJson(value, type, declared, message, hints);
            return;
        }
        if (call != null) {
            call.setJsonEncoder(() -> others.encodeJson(value, type, declared, hints));
        }
        write(value, declared, mediaType, message);
    }

    private static boolean isPart(HttpOutputMessage message) {
        return !(message instanceof HttpRequest)
                && String.valueOf(message.getHeaders().getFirst(HttpHeaders.CONTENT_DISPOSITION))
                        .startsWith("form-data");
    }

    private static @Nullable ClientCall callOf(HttpOutputMessage message) {
        return message instanceof HttpRequest request ? Handshake.callOf(request) : CurrentCall.get();
    }

    public void write(Object value, BodyType declared, @Nullable MediaType type, HttpOutputMessage message)
            throws IOException {
        HttpHeaders headers = message.getHeaders();
        boolean part = isPart(message);
        ClientCall call = part ? null : callOf(message);
        if (type != null && type.isConcrete() && headers.getFirst(HttpHeaders.CONTENT_TYPE) == null) {
            headers.setContentType(type);
        }
        try {
            BodyWriter body = part
                    ? BodyWriter.part(
                            protocol,
                            Side.CLIENT,
                            declared,
                            Objects.requireNonNullElse(type, AvroMediaTypes.APPLICATION_AVRO))
                    : call == null
                            ? ClientCall.withoutHandshake(protocol, declared, headers)
                            : call.bodyWriter(declared, headers);
            if (value instanceof Stream<?> records) {
                StreamUpload.start(records, new StreamingBodyWriter(body, MemoryAccount.NONE), message);
            } else {
                send(
                        call == null
                                ? body.encode(value, MemoryAccount.NONE)
                                : call.isSendingAgain() ? call.encodeAgain() : call.encode(body, value),
                        message);
                if (!(message instanceof HttpRequest)
                        && "gzip".equals(headers.getFirst(HttpHeaders.CONTENT_ENCODING))) {
                    // Feign's clients would gzip the body again under the usual name. RFC 9110 gives gzip this one too.
                    headers.set(HttpHeaders.CONTENT_ENCODING, "x-gzip");
                }
            }
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    static void send(EncodedBody body, HttpOutputMessage message) throws IOException {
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
