package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.support.Masked;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JavaType;

/**
 * One value's way from a sender's mapper to a receiver's, once as JSON and once in the exact form. Each result is a dump of the object
 * that arrived, field by field, or the class of the exception. A trip that agrees is made once more with only the properties that
 * the receiver reads.
 *
 * @param projected the JSON that has arrived then, if that lacks anything
 */
public record Trip(String byJson, String byAvro, Path path, String projected) {
    private static final int MAX_TURNS = 12;

    private Trip(String byJson, String byAvro, Path path) {
        this(byJson, byAvro, path, null);
    }

    /** How the exact form got there. */
    public enum Path {
        COMPILED,
        LEAVES,
        READ_AS_JSON,
        SENT_AS_JSON
    }

    public static Trip of(ExactMapper sender, Object value, JavaType declared, ExactMapper receiver, JavaType type) {
        return of(sender, () -> value, declared, receiver, type);
    }

    /**
     * Sends equal values until the writer has checked itself and has learned their classes. Returns the first trip that differs from JSON's, or
     * else the last. A getter may run twice in the first trips, and must run as often as with JSON in the last.
     */
    public static Trip of(
            ExactMapper sender, Supplier<Object> values, JavaType declared, ExactMapper receiver, JavaType type) {
        Sending byJackson = Sending.byJackson(sender, values.get(), declared);
        String byJson = byJackson.readBy(receiver, type);
        for (int turn = 0; ; turn++) {
            Sending sent = Sending.exact(sender, values.get(), declared);
            Trip trip = receive(byJackson, byJson, sent, sender, receiver, type);
            boolean settled = sent.callsAtMost(1, byJackson) && !sent.learns();
            if (!trip.byAvro.equals(trip.byJson)) {
                return trip;
            }
            if (settled) {
                return sent.written() == null || byJackson.isUnreadable()
                        ? trip
                        : trip.again(
                                sent,
                                conditions -> Sending.exact(sender, values.get(), declared, conditions),
                                receiver,
                                type);
            }
            if (!sent.callsAtMost(2, byJackson) || turn == MAX_TURNS) {
                return new Trip(
                        "calls " + byJackson.calls(),
                        "calls " + sent.calls() + (sent.learns() ? ", and still learns" : ""),
                        trip.path);
            }
        }
    }

    /** A client learns none for a class that minds the text around its values. */
    private static boolean teachesNoMask(ExactDatum datum, ExactMapper receiver, JavaType type) {
        try {
            receiver.read(datum, type, Limits.DEFAULT, MemoryAccount.NONE);
            return false;
        } catch (JsonReason.StaysJson staysJson) {
            return staysJson.reason() == JsonReason.POSITION;
        }
    }

    private Trip again(Sending whole, Function<WriteConditions, Sending> sending, ExactMapper receiver, JavaType type) {
        ExactDatum first = received(whole.written().datum());
        FieldMask mask = receiver.fieldsOf(type).useOf(first.schema().known()).mask();
        // A value that is not sent cannot be past one of the parser's limits.
        if (mask.keepsAll() || teachesNoMask(first, receiver, type) || byJson.endsWith("StreamConstraintsException")) {
            return this;
        }
        Sending sent = sending.apply(new Masked(mask.text()).conditions());
        if (sent.written() == null) {
            return new Trip(byJson, sent.readBy(receiver, type), path);
        }
        ExactDatum datum = received(sent.written().datum());
        if (sent.written().hasProjectedSchema()) {
            assertThat(datum.schema().id()).isEqualTo(mask.project().id());
        }
        assertThat(sent.callsAtMost(1, whole))
                .as("%s against %s", sent.calls(), whole.calls())
                .isTrue();
        String outcome = outcome(() -> {
            try {
                return receiver.read(datum, type, Limits.DEFAULT, MemoryAccount.NONE)
                        .value();
            } catch (JsonReason.StaysJson staysJson) {
                return receiver.mapper().readValue(datum.json(), type);
            }
        });
        return new Trip(byJson, outcome, path, sent.written().isProjected() ? json(datum) : null);
    }

    private static Trip receive(
            Sending byJackson, String byJson, Sending sent, ExactMapper sender, ExactMapper receiver, JavaType type) {
        if (sent.written() == null && byJackson.isUnreadable()) {
            // Jackson refuses its own text, so the call fails. It has to fail here too, at one end or the other.
            String outcome = sent.readBy(receiver, type);
            return new Trip(byJson, outcome.startsWith("fails with ") ? byJson : outcome, Path.SENT_AS_JSON);
        }
        if (sent.mismatch() != null && !sent.hadSingleUse()) {
            return new Trip(
                    byJackson.text(), "the self-check has found a difference at " + sent.mismatch(), Path.SENT_AS_JSON);
        }
        ExactDatum datum =
                sent.written() == null ? null : received(sent.written().datum());
        String text = datum == null ? sent.text() : json(datum);
        if (sender.hasUsualText() && !Objects.equals(byJackson.text(), text)) {
            return new Trip(byJackson.text() + byJackson.failure(), text + sent.failure(), Path.SENT_AS_JSON);
        }
        if (datum == null) {
            return new Trip(byJson, sent.readBy(receiver, type), Path.SENT_AS_JSON);
        }
        int jsonSize = text.getBytes(UTF_8).length;
        assertThat(datum.check(Limits.DEFAULT)).isGreaterThanOrEqualTo(jsonSize);
        assertThat(datum.bytes().length() + sent.written().saved()).as(text).isLessThanOrEqualTo(jsonSize);
        try {
            ExactMapper.Read read = receiver.read(datum, type, Limits.DEFAULT, MemoryAccount.NONE);
            boolean compiled = read.leaves() == 0 && sent.written().firstLeaf() == null;
            return new Trip(byJson, dump(read.value()), compiled ? Path.COMPILED : Path.LEAVES);
        } catch (JsonReason.StaysJson staysJson) {
            return new Trip(byJson, outcome(() -> receiver.mapper().readValue(datum.json(), type)), Path.READ_AS_JSON);
        }
    }

    public static String json(ExactDatum datum) {
        try {
            return new String(datum.json().readAllBytes(), UTF_8);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** The receiver knows only the schema's text. Stock Avro has to read the data with it too, to the last byte. */
    private static ExactDatum received(ExactDatum sent) {
        KnownSchema own = sent.schema().known();
        WriterSchema parsed =
                own.derive(Trip.class, () -> new SchemaCatalog(Limits.DEFAULT).learn(own.text(), MemoryAccount.NONE));
        Schema strict = own.derive(Schema.class, () -> new Schema.Parser().parse(new String(own.text(), UTF_8)));
        try {
            BinaryDecoder decoder =
                    DecoderFactory.get().binaryDecoder(sent.bytes().toArray(), null);
            new GenericDatumReader<>(strict, strict, new GenericData().setFastReaderEnabled(false)).read(null, decoder);
            assertThat(decoder.isEnd()).isTrue();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        return new ExactDatum(ExactSchema.of(parsed), sent.bytes());
    }

    static String outcome(Supplier<Object> trip) {
        try {
            return dump(trip.get());
        } catch (RuntimeException ex) {
            return "fails with " + ex.getClass().getName();
        }
    }

    public boolean fails() {
        return byJson.startsWith("fails with ");
    }

    /** Shows the class of every value, and which objects are the same. */
    public static String dump(Object value) {
        return dump(value, new IdentityHashMap<>());
    }

    private static String dump(Object value, IdentityHashMap<Object, Integer> seen) {
        if (value == null) {
            return "null";
        }
        String name = value.getClass().getName();
        if (value instanceof Optional<?> optional) {
            return "Optional(" + dump(optional.orElse(null), seen) + ")";
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return dump(entry.getKey(), seen) + "=" + dump(entry.getValue(), seen);
        }
        if (value instanceof Map<?, ?>
                || value instanceof Collection<?>
                || value.getClass().isArray()) {
            Stream<?> items = value instanceof Map<?, ?> map
                    ? map.entrySet().stream()
                    : value instanceof Collection<?> all
                            ? all.stream()
                            : IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i));
            // The order of a hash set can follow identity hashes.
            boolean unordered = value.getClass() == HashSet.class || value.getClass() == HashMap.class;
            Stream<String> dumps = items.map(item -> dump(item, unordered ? new IdentityHashMap<>(seen) : seen));
            return name + (unordered ? dumps.sorted() : dumps).toList();
        }
        if (value instanceof Enum<?> || name.startsWith("java") || name.startsWith("tools.jackson")) {
            return name + ":" + (value instanceof Date date ? date.getTime() : value);
        }
        if (seen.putIfAbsent(value, seen.size()) != null) {
            return "#" + seen.get(value);
        }
        StringBuilder text = new StringBuilder(name).append('{');
        for (Class<?> type = value.getClass(); !type.getName().startsWith("java."); type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    text.append(field.getName())
                            .append('=')
                            .append(dump(ReflectionUtils.getField(field, value), seen))
                            .append(' ');
                }
            }
        }
        return text.append('}').toString();
    }
}
