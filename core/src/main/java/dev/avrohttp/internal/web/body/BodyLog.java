package dev.avrohttp.internal.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.type.JsonPreview;
import java.util.Locale;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Prints each body as JSON while its logger is at DEBUG. */
final class BodyLog implements BodyListener {
    private static final Log logger = LogFactory.getLog("dev.avrohttp.bodies");

    private final JsonPreview view;
    private volatile int maxLength = 1000;

    BodyLog(JsonPreview view) {
        this.view = view;
    }

    void setMaxLength(int maxLength) {
        this.maxLength = maxLength;
    }

    @Override
    public void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(metadata) + ", " + size + " bytes: " + (value == null ? "a stream" : show(value)));
        }
    }

    private String show(Object value) {
        try {
            JsonPreview.Text text = view.of(value, true, maxLength);
            return Excerpt.of(new String(text.bytes().array(), UTF_8) + (text.whole() ? "" : "..."), maxLength + 3);
        } catch (RuntimeException ex) {
            return "not shown (" + ex.getClass().getSimpleName() + ")";
        }
    }

    @Override
    public void failed(BodyMetadata metadata, Fault fault) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(metadata) + ", failed: " + fault.getMessage());
        }
    }

    private static String describe(BodyMetadata metadata) {
        return metadata.side().name().toLowerCase(Locale.ROOT) + " " + metadata.direction() + " " + metadata.record()
                + " as " + metadata.format().tag();
    }
}
