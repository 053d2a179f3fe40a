package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonText;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads newline-delimited JSON: one record on each line that is not blank. */
public final class JsonLinesReader implements RecordStreamDecoder {
    private final InputBuffer input;
    private final Limits limits;
    private final Function<Bytes, Object> parser;
    private int scanned;
    private boolean blank = true;
    private long index;
    private long recordCharge;

    public JsonLinesReader(InputBuffer input, Limits limits, Function<Bytes, Object> parser) {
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
                throw limits.bodyTooLarge("a larger line").inItem(index);
            }
            if (next == '\n' && !blank) {
                return line();
            }
            blank &= next == ' ' || next == '\n' || next == '\r' || next == '\t';
            if (blank) {
                input.start += scanned;
                scanned = 0;
            }
        }
        return input.isClosed() && !blank ? line() : null;
    }

    private Object line() {
        try {

            long before = input.account.used();
            input.account.charge(scanned);
            Object record = parser.apply(input.peek(scanned));
            recordCharge = input.account.used() - before;
            input.start += scanned;
            scanned = 0;
            blank = true;
            index++;
            return record;
        } catch (Fault fault) {
            throw fault.inItem(index);
        }
    }
}
