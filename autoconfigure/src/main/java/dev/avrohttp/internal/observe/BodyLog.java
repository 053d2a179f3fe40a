package dev.avrohttp.internal.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.http.Traffic;
import dev.avrohttp.internal.http.Transfer;
import java.util.Locale;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Prints each body as JSON while its logger is at DEBUG. */
public final class BodyLog implements Traffic {
    private static final Log logger = LogFactory.getLog("dev.avrohttp.bodies");

    private final JsonView view;
    private final int maxLength;

    public BodyLog(JsonView view, int maxLength) {
        this.view = view;
        this.maxLength = maxLength;
    }

    @Override
    public void completed(Transfer transfer, @Nullable Object value, long size, long nanos) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(transfer) + ", " + size + " bytes: " + (value == null ? "a stream" : show(value)));
        }
    }

    private String show(Object value) {
        try {
            JsonView.Text text = view.of(value, true, maxLength);
            return Excerpt.of(new String(text.bytes().array(), UTF_8) + (text.whole() ? "" : "..."), maxLength + 3);
        } catch (RuntimeException ex) {
            return "not shown (" + ex.getClass().getSimpleName() + ")";
        }
    }

    @Override
    public void failed(Transfer transfer, Fault fault) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(transfer) + ", failed: " + fault.getMessage());
        }
    }

    private static String describe(Transfer transfer) {
        return transfer.side().name().toLowerCase(Locale.ROOT) + " " + transfer.direction() + " " + transfer.record()
                + " as " + transfer.format().tag();
    }
}
