package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Form;
import dev.avrohttp.internal.web.client.Payload;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;

/**
 * A request's body that a converter has been given and has not written yet. Only when the request is sent are all its headers known, and what
 * could see it.
 *
 * @param value the payload's value, or its stream
 * @param json has the application's converter write it
 */
public record HeldBody(Object value, Payload payload, JsonWriter json) {
    /** Writes a body as the application would without the library. */
    public interface JsonWriter {
        void writeTo(HttpOutputMessage message) throws IOException;
    }

    /** Writes it for one attempt of a call. */
    public void writeTo(HttpOutputMessage message, ClientCall call, Supplier<@Nullable Obstacle> onlooker)
            throws IOException {
        try {
            Form form = call.encode(payload, message.getHeaders(), onlooker);
            if (form instanceof Form.Json asJson) {
                writeJson(asJson.written(), message);
            } else if (form instanceof Form.Avro avro && value instanceof Stream<?> records) {
                StreamUpload.start(records, new StreamingBodyWriter(avro.writer(), MemoryAccount.NONE), message);
            } else {
                ClientBodyConverter.send(call.bytes(), message);
            }
        } catch (Fault fault) {
            throw ClientBodyConverter.failure(fault);
        }
    }

    private void writeJson(@Nullable Object written, HttpOutputMessage message) throws IOException {
        if (written == null) {
            json.writeTo(message);
        } else if (payload.jackson() instanceof HttpMessageConverter<?> converter) {
            DelegateConverters.writeWith(converter, written, MediaType.APPLICATION_JSON, message);
        } else {
            // Where no converter is at hand, a marked class has the codec's mapper.
            message.getHeaders().setContentType(MediaType.APPLICATION_JSON);
            Objects.requireNonNull(((BodyType.Marked) payload.type()).type().mapperJson())
                    .write(written, message.getBody());
        }
    }
}
