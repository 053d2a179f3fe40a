package dev.avrohttp.internal.codec.type;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferOverflowException;
import java.util.Collection;
import java.util.function.UnaryOperator;

/** Shows a body as plain JSON, and stops at a given size. */
public final class JsonPreview {
    private final RecordTypeCache types;
    private final JsonFormat json;

    public JsonPreview(RecordTypeCache types, JsonFormat json) {
        this.types = types;
        this.json = json;
    }

    /** A text that may have been cut short. */
    public record Text(Bytes bytes, boolean whole) {}

    /**
     * Pass a marked class as a {@link ResolvedBody}, since its value does not give its type. A {@link Lossless} record is shown
     * without its unknown fields, since only its own schema is sure to mark what is sensitive.
     */
    public Text of(Object value, boolean masked, int max) {
        if (value instanceof ExactDatum datum) {
            try (JsonStream text = datum.json()) {
                return new Text(Bytes.of(text.readNBytes(max)), text.read() < 0);
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        }
        UnaryOperator<Object> own = record -> record instanceof Lossless<?> lossless ? lossless.get() : record;
        ResolvedBody body = value instanceof ResolvedBody resolved
                ? resolved
                : types.resolve(
                        value instanceof Collection<?> records
                                ? records.stream().map(own).toList()
                                : own.apply(value),
                        BodyType.of(null));
        if (body.type() == null) {
            return new Text(Bytes.of(new byte[] {'[', ']'}), true);
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int from, int length) {
                int room = max - size();
                super.write(bytes, from, Math.min(length, room));
                if (length > room) {
                    throw new BufferOverflowException();
                }
            }
        };
        try {
            // A mapper would not mask the sensitive fields of the generated records within an ordinary class.
            ClassDescription.Json mapper = masked ? null : body.requireType().mapperJson();
            if (mapper == null) {
                json.write(body.requireType().json(body.list()), body.value(), JsonForm.PLAIN, masked, text);
            } else {
                mapper.write(body.value(), text);
            }
            return new Text(Bytes.of(text.toByteArray()), true);
        } catch (BufferOverflowException | Fault ex) {
            // A mapper reports a full buffer as it does any failure.
            if (ex instanceof Fault && text.size() < max) {
                throw ex;
            }
            return new Text(Bytes.of(text.toByteArray()), false);
        }
    }
}
