package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.ClassDescription;
import java.io.OutputStream;
import java.util.Collection;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationFeature;

/** The plain JSON of an ordinary class, where no converter of Jackson's is at hand to do it. */
final class MapperJson implements ClassDescription.Json {

    private final ObjectMapper mapper;
    private final JavaType type;
    private final JavaType listType;

    MapperJson(ObjectMapper mapper, JavaType type) {
        this.mapper = mapper;
        this.type = type;
        this.listType = mapper.getTypeFactory().constructCollectionType(Collection.class, type);
    }

    @Override
    public void write(Object value, OutputStream out) {
        write(mapper.writer(), value, out);
    }

    @Override
    public void writeLine(Object value, OutputStream out) {
        write(mapper.writer().without(SerializationFeature.INDENT_OUTPUT), value, out);
    }

    private void write(ObjectWriter settings, Object value, OutputStream out) {
        ObjectWriter writer = settings.without(StreamWriteFeature.AUTO_CLOSE_TARGET);
        try {
            (value instanceof Collection<?>
                            ? writer.forType(listType)
                            : type.hasRawClass(value.getClass()) ? writer.forType(type) : writer)
                    .writeValue(out, value);
        } catch (JacksonException ex) {
            throw fault(ex).asUnwritable();
        }
    }

    @Override
    public Object read(Bytes text, boolean list) {
        Object value;
        try {
            value = mapper.readerFor(list ? listType : type).readValue(text.array(), 0, text.length());
        } catch (JacksonException ex) {
            throw fault(ex);
        }
        if (value == null) {
            throw Fault.malformed(list ? "an array" : "an object", "null");
        }
        return value;
    }

    private Fault fault(JacksonException ex) {
        Fault fault = ex.getCause() instanceof Fault inner
                ? inner.copy()
                : Fault.malformed(
                        "the JSON of " + type.getRawClass().getSimpleName(),
                        "what Jackson refuses (" + Excerpt.of(String.valueOf(ex.getOriginalMessage()), 160) + ")");
        for (int i = ex.getPath().size() - 1; i >= 0; i--) {
            JacksonException.Reference step = ex.getPath().get(i);
            fault = step.getPropertyName() == null
                    ? fault.inItem(step.getIndex())
                    : fault.inField(step.getPropertyName(), false);
        }
        return fault;
    }

    @Override
    public Object mapper() {
        return mapper;
    }
}
