package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BlockingStreamReader;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.RequestPolicy;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.HttpRequest;
import org.springframework.http.MediaType;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.web.client.RestClientException;

/** Reads responses and writes requests for the blocking clients. */
public final class ClientBodyConverter {
    private final AvroHttpContext context;
    private final DelegateConverters others;

    public ClientBodyConverter(AvroHttpContext context, DelegateConverters others) {
        this.context = context;
        this.others = others;
    }

    public @Nullable Object read(
            ResolvableType type, BodyType target, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        if (target instanceof BodyType.Marked && JsonViews.isHinted(hints)) {
            throw new RestClientException("A JSON view cannot be applied to this body. Ask for application/json.");
        }
        CallResponse response = CallResponse.of(message);
        SchemaMemory memory = response != null ? response.memory() : currentAnswer();
        BodyReader body = new BodyReader(
                context,
                Side.CLIENT,
                message.getHeaders(),
                target,
                memory,
                context.budget().openUnshared());
        try {
            if (target.kind() == BodyType.Kind.STREAM && response != null) {
                Runnable close = response.keepOpen();
                return BlockingStreamReader.stream(body, message.getBody(), ClientBodyConverter::failure, close);
            }
            // With no way to keep the response open, a stream too is read whole.
            Object value = target.kind() == BodyType.Kind.STREAM
                    ? BlockingStreamReader.stream(body, message.getBody(), ClientBodyConverter::failure, () -> {})
                            .toList()
                    : body.read(message.getBody());
            return value == null ? null : JavaTypes.adapt(value, type);
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    private static SchemaMemory currentAnswer() {
        CurrentCall current = CurrentCall.get();
        return current == null ? SchemaMemory.NONE : current.answer();
    }

    private static boolean isPart(HttpOutputMessage message) {
        return !(message instanceof HttpRequest)
                && String.valueOf(message.getHeaders().getFirst(HttpHeaders.CONTENT_DISPOSITION))
                        .startsWith("form-data");
    }

    /** Gives a body to its call, which chooses its form. Returns false if the message leads to none. */
    static boolean handOver(HeldBody body, HttpOutputMessage message) throws IOException {
        if (message instanceof HttpRequest request) {
            return HandshakeInterceptor.hold(request, body);
        }
        CurrentCall current = isPart(message) ? null : CurrentCall.get();
        if (current != null) {
            current.write(body, message);
        }
        return current != null;
    }

    /** Where no list of converters is known, a marked class has the codec's mapper. */
    private @Nullable Object jacksonFor(Object value, ResolvableType type, BodyType body) {
        Object converter = others.jsonWriter(value, type);
        ClassDescription.Json own =
                body instanceof BodyType.Marked marked ? marked.type().mapperJson() : null;
        return converter != null || own == null ? converter : own.mapper();
    }

    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        HttpHeaders headers = message.getHeaders();
        Payload payload =
                Payload.of(context, type, value, mediaType == null ? Format.contentType(headers) : mediaType, hints);
        HeldBody body = new HeldBody(
                value,
                payload.withJackson(() -> jacksonFor(value, type, payload.type())),
                target -> others.writeJson(value, type, payload.type(), target, hints));
        if (handOver(body, message)) {
            return;
        }
        try {
            BodyWriter writer = isPart(message)
                    ? RequestPolicy.forPart(context, Side.CLIENT, payload)
                    : RequestPolicy.withoutHandshake(context, payload, headers);
            if (writer == null) {
                body.json().writeTo(message);
            } else if (value instanceof Stream<?> records) {
                StreamUpload.start(records, new StreamingBodyWriter(writer, MemoryAccount.NONE), message);
            } else {
                send(writer.encode(value), message);
            }
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    static void send(EncodedBody body, HttpOutputMessage message) throws IOException {
        body.describe(message.getHeaders());
        if (!(message instanceof HttpRequest) && body.coding().equals(ContentCoding.GZIP)) {
            // Feign's clients would gzip the body again under the usual name. RFC 9110 gives gzip this one too.
            message.getHeaders().set(HttpHeaders.CONTENT_ENCODING, "x-gzip");
        }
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
