package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;

/** Writes records as a JSON array, or one on each line, piece by piece. They need not be of one type. */
public final class JsonArrayWriter extends RecordStreamEncoder {
    private final JsonFormat json;
    private final JsonForm form;
    private final boolean lines;

    public JsonArrayWriter(
            RecordTypeCache types,
            BodyType declared,
            JsonFormat json,
            JsonForm form,
            boolean lines,
            MemoryAccount account) {
        super(types, declared, account);
        this.json = json;
        this.form = form;
        this.lines = lines;
    }

    @Override
    boolean needsOneSchema() {
        return false;
    }

    @Override
    void append(RecordType recordType, Object record) {
        int size = pending.size();
        try {
            if (!lines) {
                pending.write(total == 0 ? '[' : ',');
            }
            ClassDescription.Json mapper = form == JsonForm.PLAIN ? recordType.mapperJson() : null;
            if (mapper == null) {
                json.write(recordType.json(false), record, form, false, pending);
            } else {
                mapper.writeLine(record, pending);
            }
            if (lines) {
                pending.write('\n');
            }
        } catch (Fault fault) {
            pending.truncate(size);
            throw fault;
        }
    }

    @Override
    Bytes piece(boolean last) {
        if (last && !lines) {
            if (total == 0) {
                pending.write('[');
            }
            pending.write(']');
        }
        return pending.bytes();
    }

    /** An array lacks its last bracket. Lines have no end to leave out, so the last one is made incomplete. */
    @Override
    public Bytes abort() {
        return Bytes.of(lines ? new byte[] {'{'} : new byte[0]);
    }
}
