package dev.avrohttp.internal.json;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.binary.BinaryOutput;
import dev.avrohttp.internal.shape.DecimalLogical;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.ErrorReportConfiguration;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads and writes whole JSON bodies. */
public final class JsonFormat {

    private final JsonOptions options;
    private final JsonFactory factory;

    public JsonFormat(JsonOptions options) {
        // The product's own limits stand in for Jackson's.
        int nesting = (int) Math.min(Integer.MAX_VALUE, 2L * options.limits().maxDepth() + 8);
        this.options = options;
        this.factory = JsonFactory.builder()
                .enable(
                        JsonReadFeature.ALLOW_JAVA_COMMENTS,
                        JsonReadFeature.ALLOW_TRAILING_COMMA,
                        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .disable(JsonFactory.Feature.CHARSET_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(nesting)
                        .maxStringLength(Integer.MAX_VALUE)
                        .maxNumberLength(2 * DecimalLogical.MAX_DIGITS)
                        .build())
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(nesting)
                        .build())
                .errorReportConfiguration(ErrorReportConfiguration.builder()
                        .maxErrorTokenLength(16)
                        .maxRawContentLength(0)
                        .build())
                .build();
    }

    public JsonOptions options() {
        return options;
    }

    public Object read(JsonAdapter adapter, Bytes body, @Nullable Charset charset, JsonForm form, JsonOptions with) {
        Bytes text = JsonText.toUtf8(body, charset);
        int start = text.startsWith(0xEF, 0xBB, 0xBF) ? 3 : 0;
        try (JsonParser parser =
                factory.createParser(ObjectReadContext.empty(), text.array(), start, text.length() - start)) {
            parser.nextToken();
            Object value = adapter.read(parser, form, with, text);
            if (parser.nextToken() != null) {
                throw Fault.malformed("the end of the body", "a second JSON value");
            }
            return value;
        } catch (JacksonException ex) {
            throw JsonCursor.fault(ex);
        }
    }

    public Bytes write(JsonAdapter adapter, Object value, JsonForm form, int sizeHint) {
        BinaryOutput buffer = new BinaryOutput(sizeHint, options.limits());
        write(adapter, value, form, false, buffer.asStream());
        return buffer.bytes();
    }

    /** With {@code masked}, the fields that the schema marks as sensitive are starred out. */
    public void write(JsonAdapter adapter, Object value, JsonForm form, boolean masked, OutputStream out) {
        // Closing the generator after a fault would complete the half-written JSON.
        JsonGenerator generator = factory.createGenerator(ObjectWriteContext.empty(), out);
        adapter.write(value, new JsonOutput(generator, form, masked, options.limits(), true));
        generator.close();
    }
}
