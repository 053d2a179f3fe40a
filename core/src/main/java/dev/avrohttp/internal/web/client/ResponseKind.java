package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;

/** What a call's answer will be read as. */
public enum ResponseKind {
    /** Generated or generic records, which the library reads in whichever format the answer comes. */
    RECORDS,

    /** The same for a marked class, for which the exact form is better than Avro's own rules. */
    MARKED,

    /** Any other class that a JSON converter makes. */
    OBJECTS,

    /** Bytes, which the caller gets as the server sent them. */
    BYTES,

    /** Text, or anything under a Jackson view. */
    OTHER,

    /** The caller takes the response itself, or its client does not say. */
    UNKNOWN;

    private static final List<Class<?>> RAW_TYPES =
            List.of(byte[].class, ByteBuffer.class, DataBuffer.class, InputStream.class, Resource.class);

    /** A Jackson view applies only to JSON. */
    public static ResponseKind of(AvroHttpContext context, ResolvableType type, boolean view) {
        Class<?> raw = type.resolve();
        if (raw == null || raw == Void.class || raw == void.class) {
            return UNKNOWN;
        }
        BodyType body = context.resolver().readable(type);
        if (body != null) {
            return body instanceof BodyType.Marked ? (view ? OTHER : MARKED) : RECORDS;
        }
        for (Class<?> candidate : RAW_TYPES) {
            if (candidate.isAssignableFrom(raw)) {
                return BYTES;
            }
        }
        return view || CharSequence.class.isAssignableFrom(raw) ? OTHER : OBJECTS;
    }

    /** Whether the handshake may ask for a container in place of a datum, and for a content coding. It undoes both. */
    boolean takesOffers() {
        return isAvro() || this == UNKNOWN;
    }

    /** Whether the answer may be read by Jackson, for which the exact form can stand in. */
    boolean mayTakeExactForm() {
        return this == MARKED || this == OBJECTS || this == UNKNOWN;
    }

    boolean isAvro() {
        return this == RECORDS || this == MARKED;
    }
}
