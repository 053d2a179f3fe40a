package dev.avrohttp.internal.framing;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.RecordType;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.json.JsonForm;
import dev.avrohttp.internal.json.JsonFormat;

/** Writes records as a JSON array, piece by piece. */
public final class JsonArrayWriter extends RecordSpool {

    private final JsonFormat json;
    private final JsonForm form;

    public JsonArrayWriter(RecordTypes types, BodyType declared, JsonFormat json, JsonForm form) {
        super(types, declared);
        this.json = json;
        this.form = form;
    }

    @Override
    void append(RecordType recordType, Object record) {
        int size = pending.size();
        try {
            pending.write(total == 0 ? '[' : ',');
            json.write(recordType.json(false), record, form, false, pending);
        } catch (Fault fault) {
            pending.truncate(size);
            throw fault;
        }
    }

    @Override
    Bytes piece(boolean last) {
        if (last) {
            if (total == 0) {
                pending.write('[');
            }
            pending.write(']');
        }
        return pending.bytes();
    }

    /** The missing bracket is enough. */
    @Override
    public Bytes abort() {
        return Bytes.of(new byte[0]);
    }
}
