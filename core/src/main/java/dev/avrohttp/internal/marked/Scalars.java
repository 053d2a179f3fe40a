package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.DecimalLogical;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;

/** The Avro types of the Java classes that have no parts. None of them rounds a value. */
final class Scalars {

    private static final Instant FIRST = Instant.ofEpochSecond(0, Long.MIN_VALUE);
    private static final Instant LAST = Instant.ofEpochSecond(0, Long.MAX_VALUE);
    private static final LocalDateTime FIRST_LOCAL = LocalDateTime.ofInstant(FIRST, ZoneOffset.UTC);
    private static final LocalDateTime LAST_LOCAL = LocalDateTime.ofInstant(LAST, ZoneOffset.UTC);

    private final Map<Class<?>, Scalar> all = new HashMap<>();

    private record Scalar(
            Binding binding,
            @Nullable Translation write,
            @Nullable Translation read,
            int footprint) {}

    Scalars() {
        Map.of(
                        Type.BOOLEAN,
                        Boolean.class,
                        Type.INT,
                        Integer.class,
                        Type.LONG,
                        Long.class,
                        Type.FLOAT,
                        Float.class,
                        Type.DOUBLE,
                        Double.class,
                        Type.STRING,
                        String.class)
                .forEach((type, javaType) -> all.put(javaType, new Scalar(plain(type, javaType), null, null, 0)));
        Binding ints = plain(Type.INT, Integer.class);
        add(Byte.class, ints, Byte::intValue, Integer.class, value ->
                (byte) within(value, Byte.MIN_VALUE, Byte.MAX_VALUE));
        add(Short.class, ints, Short::intValue, Integer.class, value ->
                (short) within(value, Short.MIN_VALUE, Short.MAX_VALUE));
        add(
                Year.class,
                ints,
                Year::getValue,
                Integer.class,
                value -> Year.of(within(value, Year.MIN_VALUE, Year.MAX_VALUE)));
        add(
                byte[].class,
                new ScalarBinding(Schema.create(Type.BYTES), Type.BYTES, null, new ValueConverter.Buffer()),
                ByteBuffer::wrap,
                ByteBuffer.class,
                Scalars::content);
        add(
                BigInteger.class,
                logical(Type.BYTES, LogicalTypes.decimal(DecimalLogical.MAX_DIGITS, 0)),
                BigDecimal::new,
                BigDecimal.class,
                BigDecimal::toBigIntegerExact);
        addOldDate();
        all.put(UUID.class, new Scalar(logical(Type.STRING, LogicalTypes.uuid()), null, null, 0));
        all.put(BigDecimal.class, new Scalar(logical(Type.BYTES, LogicalTypes.bigDecimal()), null, null, 0));
        all.put(LocalDate.class, new Scalar(logical(Type.INT, LogicalTypes.date()), null, null, 0));
        countOrText(
                Instant.class,
                LogicalTypes.timestampNanos(),
                time -> !time.isBefore(FIRST) && !time.isAfter(LAST),
                Instant::parse);
        countOrText(
                LocalDateTime.class,
                LogicalTypes.localTimestampNanos(),
                time -> !time.isBefore(FIRST_LOCAL) && !time.isAfter(LAST_LOCAL),
                LocalDateTime::parse);
        countOrText(
                LocalTime.class, LogicalTypes.timeMicros(), time -> time.toNanoOfDay() % 1000 == 0, LocalTime::parse);
        text(OffsetDateTime.class, DateTimeFormatter.ISO_OFFSET_DATE_TIME::format, OffsetDateTime::parse, 64);
        text(ZonedDateTime.class, DateTimeFormatter.ISO_ZONED_DATE_TIME::format, ZonedDateTime::parse, 128);
        text(OffsetTime.class, DateTimeFormatter.ISO_OFFSET_TIME::format, OffsetTime::parse, 8);
        text(Duration.class, Object::toString, Duration::parse, 0);
        text(Period.class, Object::toString, Period::parse, 0);
        text(YearMonth.class, DateTimeFormatter.ofPattern("uuuu-MM", Locale.ROOT)::format, YearMonth::parse, 0);
        text(MonthDay.class, Object::toString, MonthDay::parse, 0);
        text(ZoneId.class, ZoneId::getId, ZoneId::of, 24);
        text(ZoneOffset.class, ZoneOffset::getId, ZoneOffset::of, 24);
        text(Currency.class, Currency::getCurrencyCode, Currency::getInstance, 0);
        text(URI.class, Object::toString, URI::create, 256);
        text(Character.class, Object::toString, Scalars::character, 0);
    }

    /** Returns null for a class that is not one of these. */
    @Nullable
    BoundValue find(Class<?> type, boolean reading) {
        Scalar scalar = all.get(MethodType.methodType(type).wrap().returnType());
        return scalar == null
                ? null
                : new BoundValue(scalar.binding(), reading ? scalar.read() : scalar.write(), scalar.footprint());
    }

    static ScalarBinding plain(Type type, Class<?> javaType) {
        return new ScalarBinding(Schema.create(type), type, null, new ValueConverter.Plain(javaType));
    }

    private static ScalarBinding logical(Type type, LogicalType name) {
        Schema schema = name.addToSchema(Schema.create(type));
        Logical logical = Objects.requireNonNull(Logical.of(schema));
        return new ScalarBinding(schema, type, logical, new ValueConverter.Converted(logical, logical.javaType()));
    }

    private <J, A> void add(
            Class<J> type,
            Binding binding,
            Function<J, @Nullable Object> write,
            Class<A> bound,
            Function<A, @Nullable Object> read) {
        all.put(type, new Scalar(binding, Translation.of(type, write), Translation.of(bound, read), 0));
    }

    /** The subclass {@code java.sql.Date} refuses {@code toInstant}. */
    @SuppressWarnings("JavaUtilDate")
    private void addOldDate() {
        add(
                Date.class,
                logical(Type.LONG, LogicalTypes.timestampMillis()),
                date -> Instant.ofEpochMilli(date.getTime()),
                Instant.class,
                Date::from);
    }

    private <J> void text(
            Class<J> type, Function<J, @Nullable Object> format, Function<String, J> parser, int footprint) {
        all.put(
                type,
                new Scalar(
                        plain(Type.STRING, String.class),
                        Translation.of(type, format),
                        Translation.of(String.class, text -> parse(type, text, parser)),
                        footprint));
    }

    /** The logical type for every value that it can hold, and ISO 8601 text for the rest, such as the year 9999. */
    private <J> void countOrText(Class<J> type, LogicalType logical, Predicate<J> fits, Function<String, J> parser) {
        all.put(
                type,
                new Scalar(
                        BoundValue.union(List.of(logical(Type.LONG, logical), plain(Type.STRING, String.class))),
                        Translation.of(type, time -> fits.test(time) ? time : time.toString()),
                        value -> value instanceof String text ? parse(type, text, parser) : value,
                        0));
    }

    private static Object parse(Class<?> type, String text, Function<String, ?> parser) {
        try {
            return parser.apply(text);
        } catch (DateTimeException | IllegalArgumentException | ArithmeticException ex) {
            throw Fault.malformed("the text of a " + type.getName(), Excerpt.quoted(text));
        }
    }

    private static Character character(String text) {
        if (text.length() != 1) {
            throw Fault.malformed("one character", Excerpt.quoted(text));
        }
        return text.charAt(0);
    }

    private static int within(int value, int min, int max) {
        if (value < min || value > max) {
            throw Fault.malformed("a number from " + min + " to " + max, Integer.toString(value));
        }
        return value;
    }

    /** The binding wraps a whole array of its own. */
    @SuppressWarnings("ByteBufferBackingArray")
    private static byte[] content(ByteBuffer buffer) {
        return buffer.array();
    }
}
