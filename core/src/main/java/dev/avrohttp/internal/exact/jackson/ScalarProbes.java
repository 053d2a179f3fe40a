package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.exact.form.Scalar;
import java.io.StringWriter;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.DeserializationContextExt;

/**
 * Finds out whether one of Jackson's own handlers treats a scalar as the exact form does, by trying it on awkward values. That sees
 * every shape, pattern, time zone and feature, wherever it was set.
 */
final class ScalarProbes {
    private static final Map<Class<?>, Scalar> SCALARS = Map.ofEntries(
            Map.entry(Boolean.class, Scalar.BOOLEAN),
            Map.entry(Byte.class, Scalar.INT),
            Map.entry(Short.class, Scalar.INT),
            Map.entry(Integer.class, Scalar.INT),
            Map.entry(Long.class, Scalar.LONG),
            Map.entry(Float.class, Scalar.FLOAT),
            Map.entry(Double.class, Scalar.DOUBLE),
            Map.entry(String.class, Scalar.STRING),
            Map.entry(byte[].class, Scalar.BYTES),
            Map.entry(UUID.class, Scalar.UUID),
            Map.entry(BigDecimal.class, Scalar.DECIMAL),
            Map.entry(LocalDate.class, Scalar.DATE),
            Map.entry(Instant.class, Scalar.INSTANT),
            Map.entry(LocalDateTime.class, Scalar.LOCAL_DATE_TIME),
            Map.entry(OffsetDateTime.class, Scalar.OFFSET_DATE_TIME));

    /** The last day of 2024 is in the first week of 2025, and no zone but UTC had UTC's offset in the year 2. */
    private static final List<OffsetDateTime> TIMES = Stream.of(
                    "0002-01-02T00:00Z",
                    "1969-07-20T20:17:40.12-03:30",
                    "2024-12-31T13:05:09.123456789+02:00",
                    "2026-07-01T00:30:00.000001+14:00",
                    "9998-12-30T23:59:59.5Z")
            .map(OffsetDateTime::parse)
            .toList();

    /** The handlers that run no code of the application's. */
    private static final Pattern PLAIN = Pattern.compile(
            "(Boolean|Byte|Short|IntLike|Integer|Long|Float|Double|Number|BigDecimal|String|ByteArray|UUID|LocalDate|LocalDateTime|Instant|OffsetDateTime)(Serializer|Deserializer)|ByteDeser");

    private static final List<String> USUAL_FORMATS = Stream.of(
                    DateTimeFormatter.ISO_LOCAL_DATE,
                    DateTimeFormatter.ISO_LOCAL_DATE_TIME,
                    DateTimeFormatter.ISO_OFFSET_DATE_TIME,
                    DateTimeFormatter.ISO_INSTANT,
                    DateTimeFormatter.ofPattern("yyyy-MM-dd"),
                    DateTimeFormatter.ofPattern("uuuu-MM-dd"))
            .map(DateTimeFormatter::toString)
            .toList();

    final ObjectMapper mapper;

    /** Most properties share a few handlers. */
    private final BoundedCache<List<Object>, Optional<Scalar>> writers = BoundedCache.ofSize(256);

    private final BoundedCache<List<Object>, Optional<UnaryOperator<Object>>> readers = BoundedCache.ofSize(256);

    ScalarProbes(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    private static List<?> samples(Scalar scalar) {
        return switch (scalar) {
            case BOOLEAN -> List.of(true, false);
            case INT -> List.of(0, -100, 17);
            case LONG -> List.of(0L, -100L, Long.MAX_VALUE);
            case FLOAT -> List.of(0.1f, -0f, 1.0e10f, 0x1.1079c8p31f, Float.NaN, Float.NEGATIVE_INFINITY);
            case DOUBLE -> List.of(0.1, -0.0, Double.parseDouble("2e23"), Double.NaN, Double.NEGATIVE_INFINITY);
            case STRING -> List.of("", " aB ");
            case BYTES -> List.of(new byte[0], new byte[100], new byte[] {-5, -1, -2, 1});
            case UUID -> List.of(UUID.fromString("0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9"));
            case DECIMAL ->
                Stream.of("2.50", "1E+3", "-1E-7", "7", "0.00")
                        .map(BigDecimal::new)
                        .toList();
            case DATE -> TIMES.stream().map(OffsetDateTime::toLocalDate).toList();
            case INSTANT -> TIMES.stream().map(OffsetDateTime::toInstant).toList();
            case LOCAL_DATE_TIME ->
                TIMES.stream().map(OffsetDateTime::toLocalDateTime).toList();
            case OFFSET_DATE_TIME -> TIMES;
        };
    }

    private static boolean isPlain(Object handler) {
        return PLAIN.matcher(handler.getClass().getSimpleName()).matches()
                && JacksonInternals.isKnown(handler)
                && (!handler.getClass().getPackageName().contains(".javatime.") || hasUsualFormat(handler));
    }

    /** Samples cannot show that a pattern takes every value: one with optional parts may take just these. */
    private static boolean hasUsualFormat(Object handler) {
        DateTimeFormatter format = JacksonInternals.find(handler, "_formatter");
        return format == null || USUAL_FORMATS.contains(format.toString());
    }

    /** Returns the scalar that has the JSON which a serializer writes for a class, if there is one. */
    @Nullable
    Scalar written(Class<?> type, ValueSerializer<Object> serializer) {
        Scalar scalar = SCALARS.get(type);
        if (scalar == null || !isPlain(serializer)) {
            return null;
        }
        UnaryOperator<Object> asType =
                scalar == Scalar.INT ? conversions(scalar, type).get(0) : sample -> sample;
        return writes(scalar, type, asType, serializer) ? scalar : null;
    }

    /** Whether a serializer writes a scalar's JSON for the value of a class that stands for that scalar. */
    boolean writes(Scalar scalar, Class<?> type, UnaryOperator<Object> asType, ValueSerializer<Object> serializer) {
        Supplier<Optional<Scalar>> probe = () -> Optional.of(scalar)
                .filter(same -> samples(scalar).stream()
                        .allMatch(sample -> scalar.json(sample).equals(json(serializer, asType.apply(sample)))));
        return remembered(writers, List.of(type, serializer), probe) != null;
    }

    private static <T> @Nullable T remembered(
            BoundedCache<List<Object>, Optional<T>> cache, List<Object> key, Supplier<Optional<T>> probe) {
        Optional<T> known = cache.get(key);
        if (known == null) {
            known = probe.get();
            cache.put(key, known);
        }
        return known.orElse(null);
    }

    /** Returns the pattern of digits that a serializer or a deserializer of local times keeps to, if there is one. */
    @Nullable
    DigitPattern digits(Object handler) {
        DigitPattern pattern = DigitPattern.of(handler);
        return pattern != null
                        && samples(pattern.hasTime() ? Scalar.LOCAL_DATE_TIME : Scalar.DATE).stream()
                                .allMatch(sample -> keepsTo(pattern, sample, handler))
                ? pattern
                : null;
    }

    @SuppressWarnings("unchecked")
    private boolean keepsTo(DigitPattern pattern, Object sample, Object handler) {
        String text = pattern.format(sample);
        if (text == null) {
            return true;
        }
        return handler instanceof ValueDeserializer<?> deserializer
                ? agrees(Scalar.STRING, text, same -> Objects.requireNonNull(pattern.parse(text)), deserializer)
                : Scalar.STRING.json(text).equals(json((ValueSerializer<Object>) handler, sample));
    }

    /** Whether a serializer writes an array of a primitive type as these scalars. */
    boolean writesArray(Scalar item, Class<?> type, ValueSerializer<Object> serializer) {
        List<?> samples = samples(item);
        Object array = Array.newInstance(type.getComponentType(), samples.size());
        IntStream.range(0, samples.size()).forEach(i -> Array.set(array, i, samples.get(i)));
        return json(serializer, array)
                .replaceAll("\\s", "")
                .equals(samples.stream().map(item::json).collect(Collectors.joining(",", "[", "]")));
    }

    String json(ValueSerializer<Object> serializer, Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = mapper.createGenerator(text)) {
            mapper._serializationContext().serializeValue(generator, value, null, serializer);
        }
        return text.toString();
    }

    /** Returns what turns a scalar's value into that which a deserializer makes of its JSON, if that is known. */
    @Nullable
    UnaryOperator<Object> read(Scalar scalar, ValueDeserializer<?> deserializer) {
        if (!isPlain(deserializer)
                || (scalar == Scalar.STRING && !JacksonInternals.is(deserializer, "StringDeserializer"))) {
            return null;
        }
        return remembered(
                readers,
                List.of(scalar, deserializer),
                () -> conversions(scalar, boxed(deserializer.handledType())).stream()
                        .filter(conversion -> samples(scalar).stream()
                                .allMatch(sample -> agrees(scalar, sample, conversion, deserializer)))
                        .findFirst());
    }

    private boolean agrees(
            Scalar scalar, Object sample, UnaryOperator<Object> conversion, ValueDeserializer<?> deserializer) {
        Object expected;
        try {
            expected = conversion.apply(sample);
        } catch (ArithmeticException leftToJackson) {
            return true;
        }
        DeserializationContextExt context = mapper._deserializationContext();
        try (JsonParser parser = context.assignAndReturnParser(mapper.createParser(scalar.json(sample)))) {
            parser.nextToken();
            return Objects.deepEquals(expected, deserializer.deserialize(parser, context));
        } catch (JacksonException refused) {
            return false;
        }
    }

    /** A conversion throws for a value that it does not know Jackson's result for. */
    private static List<UnaryOperator<Object>> conversions(Scalar scalar, Class<?> type) {
        boolean whole = scalar == Scalar.INT || scalar == Scalar.LONG;
        if (whole && type == Short.class) {
            return List.of(value -> (short) within(value, Short.MAX_VALUE));
        }
        if (whole && type == Byte.class) {
            return List.of(value -> (byte) within(value, Byte.MAX_VALUE));
        }
        if (SCALARS.get(type) == scalar) {
            return scalar == Scalar.OFFSET_DATE_TIME
                    ? List.of(value -> value, value -> ((OffsetDateTime) value).withOffsetSameInstant(ZoneOffset.UTC))
                    : List.of(value -> value);
        }
        if (type == Double.class && (scalar == Scalar.DECIMAL || scalar == Scalar.FLOAT)) {
            return List.of(value -> Double.parseDouble(value.toString()));
        }
        if (type == String.class && scalar != Scalar.STRING) {
            return List.of(value -> scalar.json(value).replace("\"", ""));
        }
        if (whole && type == Long.class) {
            return List.of(value -> ((Number) value).longValue());
        }
        if (whole && type == Double.class) {
            return List.of(value -> ((Number) value).doubleValue());
        }
        return whole && type == Integer.class ? List.of(value -> (int) within(value, Integer.MAX_VALUE)) : List.of();
    }

    private static long within(Object number, long max) {
        long value = ((Number) number).longValue();
        if (value > max || value < -max - 1) {
            throw new ArithmeticException("out of range");
        }
        return value;
    }
}
