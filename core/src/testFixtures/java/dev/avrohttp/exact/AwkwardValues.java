package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.objenesis.ObjenesisStd;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Makes values of any type, with a liking for the edges. Records get their constructor, and other classes their fields. */
public final class AwkwardValues {
    private static final Map<Class<?>, List<?>> SCALARS = Stream.<List<?>>of(
                    List.of(
                            "",
                            " ",
                            "paid",
                            "plain",
                            "12",
                            "dog",
                            "größe \"q\" \\ / \n\u0001",
                            "\ud83d\ude00",
                            "cut \ud83d",
                            "x".repeat(5000)),
                    List.of(0, 1, 2, 20, -129, 70_000, Integer.MIN_VALUE),
                    List.of(0L, 5L, -1L, 1L << 40, Long.MAX_VALUE, (1L << 53) + 1),
                    List.of((short) 0, (short) 200, (short) -3),
                    List.of((byte) 0, (byte) -128, (byte) 7),
                    List.of(true, false),
                    List.of('a', '"'),
                    List.of(0f, -0f, 0.7f, 0.1f, 1e10f, 7.038531e-26f, Float.NaN),
                    List.of(0.0, -0.0, 0.1, 2.5, 3.0, 2e23, 1e-300, Double.NaN, Double.POSITIVE_INFINITY),
                    Stream.of("0", "2.50", "1E+3", "-0.0000001", "1E+400", "12345678901234567890.1")
                            .map(BigDecimal::new)
                            .toList(),
                    List.of(BigInteger.ONE, BigInteger.TEN.pow(30), BigInteger.TEN.pow(1000)),
                    List.of(new UUID(0, 0), new UUID(-2, 77)),
                    List.of(
                            Instant.EPOCH,
                            Instant.parse("1969-12-31T23:59:59.999999999Z"),
                            Instant.parse("2026-07-01T10:00:00.120Z"),
                            Instant.MAX),
                    List.of(
                            OffsetDateTime.parse("2026-03-01T00:30+02:00"),
                            OffsetDateTime.parse("1890-07-01T10:00:00.1-00:09:21"),
                            OffsetDateTime.parse("2024-12-31T00:00:01.5Z")),
                    List.of(ZonedDateTime.parse("2026-03-01T00:30+01:00[Europe/Paris]")),
                    List.of(
                            LocalDate.of(2026, 3, 1),
                            LocalDate.of(2024, 12, 31),
                            LocalDate.of(1, 1, 1),
                            LocalDate.of(-5, 1, 1),
                            LocalDate.MAX),
                    List.of(
                            LocalDateTime.of(2026, 3, 1, 0, 0),
                            LocalDateTime.of(1950, 1, 1, 1, 1, 1, 120_000),
                            LocalDateTime.MIN),
                    List.of(new Date(0), new Date(1_772_000_000_123L)),
                    List.of(new Timestamp(1_772_000_000_123L)),
                    List.of(Duration.ZERO, Duration.ofNanos(-1)),
                    List.of(Locale.ROOT, Locale.CANADA_FRENCH),
                    List.of(Currency.getInstance("EUR"), Currency.getInstance("XXX")),
                    List.of(LocalTime.MIDNIGHT, LocalTime.MAX),
                    List.of(Year.of(2026), Year.of(-1)),
                    List.of(OptionalLong.of(7), OptionalLong.empty()),
                    List.of(URI.create("file:/a%20b")))
            .collect(Collectors.toMap(values -> values.get(0).getClass(), values -> values));

    private static final Map<Class<?>, List<Class<?>>> SUBTYPES = Map.of(
            Parts.Payment.class, List.of(Parts.Card.class, Parts.Cash.class),
            Parts.Pet.class, List.of(Parts.Dog.class),
            Parts.Resource.class, List.of(Parts.Patient.class, Parts.AnyResource.class),
            Parts.Base.class, List.of(Parts.Base.class, Parts.Extended.class),
            Object.class,
                    List.of(
                            String.class,
                            Long.class,
                            Float.class,
                            BigDecimal.class,
                            Parts.Base.class,
                            Parts.Card.class,
                            Parts.Grade.class,
                            List.class));

    private final Random random;
    private final int maxDepth;
    private final Parts.Shared shared = new Parts.Shared();
    private boolean unicode;

    public AwkwardValues(Random random, int maxDepth) {
        this.random = random;
        this.maxDepth = maxDepth;
    }

    /** Makes the same values, but with no half of a surrogate pair. */
    public AwkwardValues inUnicode() {
        unicode = true;
        return this;
    }

    /** Returns null for a type that it cannot make. */
    public Object of(ResolvableType type) {
        return present(type, 0);
    }

    private Object any(ResolvableType type, int depth) {
        return !type.toClass().isPrimitive() && (depth > maxDepth || random.nextInt(7) == 0)
                ? null
                : present(type, depth);
    }

    private Object present(ResolvableType declared, int depth) {
        ResolvableType type = SUBTYPES.containsKey(declared.toClass())
                ? ResolvableType.forClass(pick(SUBTYPES.get(declared.toClass())))
                : declared;
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
        if (SCALARS.containsKey(raw) || raw.isEnum()) {
            List<?> values = raw.isEnum() ? List.of(raw.getEnumConstants()) : SCALARS.get(raw);
            Object value = values.isEmpty() ? null : pick(values);
            return unicode && value instanceof String text ? new String(text.getBytes(UTF_8), UTF_8) : value;
        }
        if (raw == Iterator.class || raw == Iterable.class || raw == Parts.Streaming.class) {
            return random.nextBoolean() ? null : singleUse(raw);
        }
        if (raw == JsonNode.class || raw == Parts.FreeForm.class) {
            Object tree = tree(0);
            return raw == JsonNode.class ? JsonMapper.shared().valueToTree(tree) : new Parts.FreeForm(tree);
        }
        if (raw == Optional.class) {
            return Optional.ofNullable(any(type.getGeneric(), depth + 1));
        }
        if (raw.isArray() || raw.isAssignableFrom(ArrayList.class) || raw == Set.class || raw == Map.class) {
            return container(type, raw, depth + 1);
        }
        if (raw.getName().startsWith("java") || Modifier.isAbstract(raw.getModifiers())) {
            return null;
        }
        return raw == Parts.Shared.class && random.nextBoolean() ? shared : bean(type, raw, depth + 1);
    }

    /** Maps and lists of several classes, nested, with JSON's scalars and a few others. */
    private Object tree(int depth) {
        int kind = random.nextInt(depth < 3 ? 4 : 2);
        if (kind < 2) {
            List<Class<?>> scalars = List.of(
                    String.class,
                    Integer.class,
                    Long.class,
                    Double.class,
                    Float.class,
                    Boolean.class,
                    BigDecimal.class,
                    Instant.class);
            return any(ResolvableType.forClass(pick(scalars)), 0);
        }
        List<Object> items =
                Stream.generate(() -> tree(depth + 1)).limit(random.nextInt(4)).toList();
        Map<Object, Object> map = random.nextBoolean() ? new LinkedHashMap<>() : new HashMap<>();
        items.forEach(item -> map.put(pick(List.of("b", "a", "known", "größe", "", 7)), item));
        return kind == 2 ? map : items;
    }

    private static Object singleUse(Class<?> raw) {
        if (raw == Iterator.class) {
            return Stream.of("first", "second")
                    .map(item -> Parts.called(Parts.SINGLE_USE, item))
                    .iterator();
        }
        return raw == Iterable.class ? new Parts.Once() : new Parts.Streaming();
    }

    private Object container(ResolvableType type, Class<?> raw, int depth) {
        int size = random.nextInt(3);
        if (raw == Map.class) {
            Map<Object, Object> map = new LinkedHashMap<>();
            IntStream.range(0, size)
                    .forEach(i -> map.put(present(type.getGeneric(0), depth), any(type.getGeneric(1), depth)));
            return random.nextBoolean() ? map : Collections.unmodifiableMap(map);
        }
        ResolvableType item = raw.isArray() ? type.getComponentType() : type.getGeneric();
        List<Object> items =
                IntStream.range(0, size).mapToObj(i -> any(item, depth)).toList();
        if (raw.isArray()) {
            Object array = Array.newInstance(raw.getComponentType(), size);
            IntStream.range(0, size).forEach(i -> Array.set(array, i, items.get(i)));
            return array;
        }
        if (raw != Set.class) {
            return pick(List.of(items, new ArrayList<>(items), new LinkedList<>(items)));
        }
        try {
            return new LinkedHashSet<>(items);
        } catch (NullPointerException inHashCode) {
            return null;
        }
    }

    private Object bean(ResolvableType type, Class<?> raw, int depth) {
        if (raw.isRecord()) {
            RecordComponent[] parts = raw.getRecordComponents();
            Object[] arguments = Stream.of(parts)
                    .map(part -> any(ResolvableType.forType(part.getGenericType(), type), depth))
                    .toArray();
            try {
                return BeanUtils.instantiateClass(
                        raw.getDeclaredConstructor(
                                Stream.of(parts).map(RecordComponent::getType).toArray(Class[]::new)),
                        arguments);
            } catch (NoSuchMethodException | RuntimeException refused) {
                return null;
            }
        }
        Object bean =
                Stream.of(raw.getDeclaredConstructors()).anyMatch(constructor -> constructor.getParameterCount() == 0)
                        ? BeanUtils.instantiateClass(raw)
                        : new ObjenesisStd().newInstance(raw);
        if (bean instanceof Parts.Open open && random.nextBoolean()) {
            open.further("more", any(ResolvableType.forClass(Object.class), depth));
        }
        ReflectionUtils.doWithFields(
                raw,
                field -> fill(bean, field, type, depth),
                field -> !Modifier.isStatic(field.getModifiers())
                        && !Modifier.isTransient(field.getModifiers())
                        && !field.getDeclaringClass().getName().startsWith("java"));
        return bean;
    }

    private void fill(Object bean, Field field, ResolvableType owner, int depth) throws IllegalAccessException {
        field.setAccessible(true);
        if (field.get(bean) == null || field.getType().isPrimitive() || random.nextInt(4) == 0) {
            field.set(bean, any(ResolvableType.forField(field, owner), depth));
        }
    }

    private <T> T pick(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }
}
