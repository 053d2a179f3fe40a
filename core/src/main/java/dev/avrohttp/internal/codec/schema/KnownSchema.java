package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.apache.avro.Schema;

/** A schema with its ids. What is derived from it hangs on it, and so leaves memory with it. */
public final class KnownSchema {

    /** Where a schema came from. */
    public enum Origin {
        CLASS,
        HISTORY,
        PEER,
        REGISTRY,
        GENERIC;

        /** Whether it is part of the application, and so never evicted. */
        public boolean isOwn() {
            return this == CLASS || this == HISTORY;
        }
    }

    private final Schema schema;
    private final Origin origin;
    private final String id;
    private final String arrayId;
    private final byte[] text;
    private final ConcurrentMap<Object, Object> derived = new ConcurrentHashMap<>(4);

    public KnownSchema(Schema schema, Origin origin) {
        String canonicalForm = CanonicalForm.of(schema);
        this.schema = schema;
        this.origin = origin;
        this.id = CanonicalForm.id(canonicalForm);
        this.arrayId = CanonicalForm.id(CanonicalForm.arrayOf(canonicalForm));
        this.text = schema.toString().getBytes(UTF_8);
    }

    public Schema schema() {
        return schema;
    }

    public Origin origin() {
        return origin;
    }

    public String id() {
        return id;
    }

    /** The id of an array of this schema. */
    public String arrayId() {
        return arrayId;
    }

    /** The full schema as JSON in UTF-8. Callers do not change it. */
    public byte[] text() {
        return text;
    }

    /** Returns what was derived under this key, making it on first use. Racing threads may each make one. */
    @SuppressWarnings("unchecked")
    public <T> T derive(Object key, Supplier<T> maker) {
        Object value = derived.get(key);
        if (value == null) {
            Object made = maker.get();
            value = Objects.requireNonNullElse(derived.putIfAbsent(key, made), made);
        }
        return (T) value;
    }

    public Collection<Object> derived() {
        return derived.values();
    }
}
