package dev.avrohttp.internal.exact.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Supplier;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * Takes the place of a value that has been walked, as the body that Jackson's converter or encoder writes. Spring then sets the headers, and
 * reports a failure, as it would have for the value itself.
 */
final class WrittenJson extends JacksonSerializable.Base {
    /** For JSON that has left already, in pieces. */
    static final WrittenJson SENT = new WrittenJson(InputStream::nullInputStream);

    private final Supplier<InputStream> text;

    WrittenJson(Supplier<InputStream> text) {
        this.text = text;
    }

    static WrittenJson failing(RuntimeException failure) {
        return new WrittenJson(() -> {
            throw failure;
        });
    }

    @Override
    public void serialize(JsonGenerator generator, SerializationContext context) {
        try (InputStream json = text.get()) {
            // Jackson writes any other charset through a Writer.
            if (generator.streamWriteOutputTarget() instanceof OutputStream out) {
                json.transferTo(out);
            } else {
                generator.writeRaw(new String(json.readAllBytes(), UTF_8));
            }
        } catch (IOException ex) {
            throw JacksonIOException.construct(ex);
        }
    }

    @Override
    public void serializeWithType(JsonGenerator generator, SerializationContext context, TypeSerializer types) {
        serialize(generator, context);
    }

    /** For Spring's debug log. */
    @Override
    public String toString() {
        return "JSON that is written already";
    }
}
