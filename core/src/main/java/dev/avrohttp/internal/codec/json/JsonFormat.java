package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.DecimalLogical;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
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
import tools.jackson.core.exc.JacksonIOException;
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

    public Object read(
            JsonAdapter adapter,
            Bytes body,
            @Nullable Charset charset,
            JsonForm form,
            JsonOptions with,
            MemoryAccount account) {
        Bytes text = JsonText.toUtf8(body, charset);
        // A copy in UTF-8, and the parser's buffers for the longest string.
        long passing = (text.array() == body.array() ? 0 : text.length()) + 4L * longestString(text);
        account.charge(passing);
        try {
            Object value = parse(adapter, text, form, with, account);
            account.release(passing);
            return value;
        } catch (Fault | JacksonIOException ex) {
            // The bytes are checked as the parser takes them, and a fault in them goes before any other.
            JsonText.requireUtf8(text);
            throw ex;
        }
    }

    /** An upper bound, from looking for one quote that is not escaped in each stretch of the text. */
    private static int longestString(Bytes text) {
        int stretch = 4096;
        int longest = 0;
        int run = 0;
        for (int from = 1; from + stretch <= text.length(); from += stretch) {
            int at = from;
            while (at < from + stretch && (text.array()[at] != '"' || text.array()[at - 1] == '\\')) {
                at++;
            }
            run = at < from + stretch ? 0 : run + stretch;
            longest = Math.max(longest, run);
        }
        return Math.min(text.length(), longest + 2 * stretch);
    }

    /** Jackson's parser of bytes lets some that are not UTF-8 pass, and takes twice as long over text that is not ASCII. */
    private JsonParser parser(Bytes text) {
        return TextChecks.isAscii(text.array(), 0, text.length())
                ? factory.createParser(ObjectReadContext.empty(), text.array(), 0, text.length())
                : factory.createParser(ObjectReadContext.empty(), new Utf8Reader(text));
    }

    private Object parse(JsonAdapter adapter, Bytes text, JsonForm form, JsonOptions with, MemoryAccount account) {
        try (JsonParser parser = parser(text)) {
            parser.nextToken();
            Object value = adapter.read(parser, form, with, text, account);
            if (parser.nextToken() != null) {
                throw Fault.malformed("the end of the body", "a second JSON value");
            }
            return value;
        } catch (JacksonException ex) {
            throw JsonCursor.fault(ex);
        }
    }

    public Bytes write(JsonAdapter adapter, Object value, JsonForm form, int sizeHint) {
        ByteOutput buffer = new ByteOutput(sizeHint);
        write(adapter, value, form, false, buffer);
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
