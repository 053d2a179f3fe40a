package dev.avrohttp.classes;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

/** Fills any of the sample classes with random values, through its fields and not through its JSON properties. */
final class RandomValues {

    private static final TypeFactory TYPES = TypeFactory.createDefaultInstance();
    private static final List<String> TEXTS = List.of("", " a ", "plain", "größer", "注文", "📦", "\"\\\n");

    private final Random random;

    RandomValues(long seed) {
        this.random = new Random(seed);
    }

    Object of(Type type) {
        return present(TYPES.constructType(type), 0);
    }

    private Object any(JavaType type, int depth) {
        // JSON cannot tell a null Optional from an empty one.
        boolean nullable =
                !type.isPrimitive() && !type.getRawClass().getSimpleName().startsWith("Optional");
        return nullable && (depth > 5 || random.nextInt(5) == 0) ? null : present(type, depth);
    }

    private Object present(JavaType type, int depth) {
        Class<?> raw = type.getRawClass();
        Object scalar = scalar(raw.getSimpleName());
        if (scalar != null) {
            return scalar;
        }
        if (raw.isEnum()) {
            return pick(List.of(raw.getEnumConstants()));
        }
        if (raw == Optional.class) {
            return Optional.ofNullable(any(type.getContentType(), depth + 1));
        }
        try {
            return type.isContainerType() ? container(type, depth + 1) : object(type, depth + 1);
        } catch (ReflectiveOperationException ex) {
            throw new AssertionError(ex);
        }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private Object container(JavaType type, int depth) {
        Class<?> raw = type.getRawClass();
        JavaType content = type.getContentType();
        int size = depth > 4 ? 0 : random.nextInt(4);
        if (type.isArrayType()) {
            Object array = Array.newInstance(content.getRawClass(), size);
            IntStream.range(0, size).forEach(i -> Array.set(array, i, any(content, depth)));
            return array;
        }
        if (type.isMapLikeType()) {
            Map<String, Object> map = new TreeMap<>();
            IntStream.range(0, size).forEach(i -> map.put(pick(TEXTS), any(content, depth)));
            return map;
        }
        boolean ordered = raw == EnumSet.class || raw == SortedSet.class;
        Collection<Object> items = raw == EnumSet.class
                ? EnumSet.noneOf((Class) content.getRawClass())
                : ordered ? new TreeSet<>() : raw == Set.class ? new HashSet<>() : new LinkedList<>();
        IntStream.range(0, size).forEach(i -> items.add(ordered ? present(content, depth) : any(content, depth)));
        return items;
    }

    private Object object(JavaType type, int depth) throws ReflectiveOperationException {
        Class<?> raw = type.getRawClass();
        if (raw.isSealed()) {
            return present(TYPES.constructType(pick(List.of(raw.getPermittedSubclasses()))), depth);
        }
        if (raw.isRecord()) {
            RecordComponent[] parts = raw.getRecordComponents();
            Constructor<?> canonical = raw.getDeclaredConstructor(
                    Stream.of(parts).map(RecordComponent::getType).toArray(Class[]::new));
            return canonical.newInstance(Stream.of(parts)
                    .map(part -> any(TYPES.resolveMemberType(part.getGenericType(), type.getBindings()), depth))
                    .toArray());
        }
        Object bean = raw == Samples.Created.class
                ? Samples.Created.of(0, null)
                : raw == Samples.Animal.class
                        ? pick(List.of(new Samples.Animal(), new Samples.Dog(), new Samples.Cat()))
                        : raw.getDeclaredConstructor().newInstance();
        for (JavaType owner = TYPES.constructType(bean.getClass()); owner != null; owner = owner.getSuperClass()) {
            for (Field field : owner.getRawClass().getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && random.nextInt(6) > 0) {
                    field.setAccessible(true);
                    field.set(bean, any(TYPES.resolveMemberType(field.getGenericType(), owner.getBindings()), depth));
                }
            }
        }
        return bean;
    }

    private Object scalar(String name) {
        long number = random.nextInt(4) == 0
                ? pick(List.of(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE))
                : random.nextLong() >> random.nextInt(64);
        return switch (name) {
            case "boolean", "Boolean" -> random.nextBoolean();
            case "byte", "Byte" -> (byte) number;
            case "short", "Short" -> (short) number;
            case "char", "Character" -> (char) ('!' + random.nextInt(0xD000));
            case "int", "Integer" -> (int) number;
            case "long", "Long" -> number;
            case "float", "Float" -> Float.intBitsToFloat((int) number);
            case "double", "Double" -> Double.longBitsToDouble(number);
            case "String" -> pick(TEXTS);
            case "UUID" -> new UUID(number, random.nextLong());
            case "BigInteger" -> BigInteger.valueOf(number).pow(1 + random.nextInt(3));
            case "BigDecimal" ->
                new BigDecimal(BigInteger.valueOf(number).pow(1 + random.nextInt(3)), random.nextInt(-5, 30));
            case "URI" -> URI.create("urn:order:" + number);
            case "Currency" -> Currency.getInstance(pick(List.of("EUR", "JPY")));
            case "OptionalInt" -> random.nextBoolean() ? OptionalInt.empty() : OptionalInt.of((int) number);
            case "OptionalLong" -> random.nextBoolean() ? OptionalLong.empty() : OptionalLong.of(number);
            case "OptionalDouble" -> random.nextBoolean() ? OptionalDouble.empty() : OptionalDouble.of(number / 7.0);
            case "Order" -> dev.avrohttp.support.Fixtures.order(pick(TEXTS));
            case "Item" -> new dev.avrohttp.fixture.v1.Item(pick(TEXTS), (int) number);
            default -> time(name);
        };
    }

    /** From the year 1 to 9999, so that most lie outside what a count of nanoseconds can hold. */
    private Object time(String name) {
        long seconds = random.nextBoolean() ? random.nextInt() : random.nextLong(-62_135_000_000L, 253_402_000_000L);
        Instant instant = Instant.ofEpochSecond(
                seconds, pick(List.of(0, 1000 * random.nextInt(1_000_000), random.nextInt(1_000_000_000))));
        OffsetDateTime time = instant.atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 48)));
        return switch (name) {
            case "Instant" -> instant;
            case "Date" -> Date.from(Instant.ofEpochMilli(random.nextLong(1L << 42)));
            case "LocalDate" -> time.toLocalDate();
            case "LocalTime" -> time.toLocalTime();
            case "LocalDateTime" -> time.toLocalDateTime();
            case "OffsetDateTime" -> time;
            case "ZonedDateTime" -> instant.atZone(ZoneId.of(pick(List.of("Europe/Paris", "Asia/Tokyo"))));
            case "OffsetTime" -> time.toOffsetTime();
            case "Duration" -> Duration.ofSeconds(Math.abs(seconds), time.getNano());
            case "Period" -> Period.of(random.nextInt(), random.nextInt(), random.nextInt());
            case "Year" -> Year.from(time);
            case "YearMonth" -> YearMonth.from(time);
            case "MonthDay" -> MonthDay.from(time);
            case "ZoneId" -> ZoneId.of(pick(List.of("Europe/Paris", "+03:00")));
            case "ZoneOffset" -> time.getOffset();
            default -> null;
        };
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
