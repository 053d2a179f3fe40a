package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonText;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts a JSON array in UTF-8 into its items as they arrive. It only finds their ends; Jackson parses each. */
public final class JsonArrayReader implements RecordStreamDecoder {

    private enum In {
        VALUE,
        STRING,
        ESCAPE,
        SLASH,
        LINE_COMMENT,
        COMMENT,
        COMMENT_STAR
    }

    private final InputBuffer input;
    private final Limits limits;
    private final Function<Bytes, Object> parser;
    private In state = In.VALUE;
    private int scanned;
    private int depth;
    private boolean hasValue;
    private boolean afterItem;
    private boolean ended;
    private long index;
    private long recordCharge;

    public JsonArrayReader(InputBuffer input, Limits limits, Function<Bytes, Object> parser) {
        this.input = input;
        this.limits = limits;
        this.parser = parser;
        input.start += JsonText.markLength(input.peek(3));
    }

    @Override
    public @Nullable Object poll() {
        input.account.release(recordCharge);
        recordCharge = 0;
        while (scanned < input.size()) {
            byte next = input.bytes[input.start + scanned++];
            if (scanned > limits.maxBodySize()) {
                throw limits.bodyTooLarge("a larger item").inItem(index);
            }
            if (state != In.VALUE || next == '/') {
                state = after(next);
            } else if (next != ' ' && next != '\n' && next != '\r' && next != '\t') {
                Object record = structure(next);
                if (record != null) {
                    return record;
                }
            }
        }
        if (input.isClosed() && !ended) {
            throw Fault.cutShort("the rest of a JSON array");
        }
        return null;
    }

    private In after(byte next) {
        return switch (state) {
            case VALUE -> In.SLASH;
            case STRING -> next == '"' ? In.VALUE : next == '\\' ? In.ESCAPE : In.STRING;
            case ESCAPE -> In.STRING;
            case SLASH -> {
                if (next != '/' && next != '*') {
                    throw Fault.malformed("valid JSON", "a stray slash");
                }
                yield next == '/' ? In.LINE_COMMENT : In.COMMENT;
            }
            case LINE_COMMENT -> next == '\n' || next == '\r' ? In.VALUE : In.LINE_COMMENT;
            case COMMENT, COMMENT_STAR ->
                state == In.COMMENT_STAR && next == '/' ? In.VALUE : next == '*' ? In.COMMENT_STAR : In.COMMENT;
        };
    }

    private @Nullable Object structure(byte next) {
        if (depth == 0) {
            if (ended || next != '[') {
                throw ended
                        ? Fault.malformed("the end of the body", "a second JSON value")
                        : Fault.malformed("an array", "another JSON value");
            }
            depth = 1;
            cut();
        } else if (depth == 1 && (next == ',' || next == ']')) {
            Object record = !afterItem && (hasValue || next == ',') ? item(scanned - 1) : null;
            cut();
            afterItem = false;
            ended = next == ']';
            depth = ended ? 0 : 1;
            return record;
        } else if (afterItem) {
            throw Fault.malformed("a comma or the end of the array", "another JSON value")
                    .inItem(index);
        } else {
            hasValue = true;
            state = next == '"' ? In.STRING : In.VALUE;
            depth += next == '{' || next == '[' ? 1 : depth > 1 && (next == '}' || next == ']') ? -1 : 0;
            if (depth == 1 && next == '}') {
                // The comma comes only with the next record, which may be a long time off.
                Object record = item(scanned);
                cut();
                afterItem = true;
                return record;
            }
        }
        return null;
    }

    private Object item(int length) {
        try {

            long before = input.account.used();
            input.account.charge(length);
            Object record = parser.apply(input.peek(length));
            recordCharge = input.account.used() - before;
            index++;
            return record;
        } catch (Fault fault) {
            throw fault.inItem(index);
        }
    }

    private void cut() {
        input.start += scanned;
        scanned = 0;
        hasValue = false;
    }
}
