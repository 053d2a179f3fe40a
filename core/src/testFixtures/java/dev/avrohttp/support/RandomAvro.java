package dev.avrohttp.support;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Field;
import org.apache.avro.Schema.Type;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;

/** Random schemas, values and compatible changes, all from one seed. */
public final class RandomAvro {
    private static final List<String> PRIMITIVES =
            List.of("boolean", "int", "long", "float", "double", "string", "bytes");
    private static final List<String> LOGICAL = List.of(
            "date",
            "time-millis",
            "time-micros",
            "timestamp-millis",
            "timestamp-micros",
            "timestamp-nanos",
            "local-timestamp-millis",
            "local-timestamp-micros",
            "local-timestamp-nanos",
            "uuid",
            "decimal(9,2)",
            "decimal(30,5)",
            "big-decimal");
    private static final int[] CHARACTERS = {'a', 'Z', '7', ' ', '"', '\\', '\n', 0, 0x7F, 0xE9, 0x65E5, 0xFFFD, 0x1F600
    };

    private final Random random;
    private final String namespace;
    private final boolean logical;
    private final List<Schema> named = new ArrayList<>();
    private int names;

    public RandomAvro(long seed, String namespace, boolean logical) {
        this.random = new Random(seed);
        this.namespace = namespace;
        this.logical = logical;
    }

    public Schema record(int fields, int depth) {
        Schema record = Schema.createRecord("R" + names++, null, namespace, false);
        List<Field> list = new ArrayList<>();
        for (int i = 0; i < fields; i++) {
            list.add(new Field(
                    "f" + i,
                    random.nextInt(25) == 0 && fields < 20
                            ? Schema.createUnion(Schema.create(Type.NULL), record)
                            : type(depth, true)));
        }
        record.setFields(list);
        return record;
    }

    private Schema type(int depth, boolean unions) {
        int kind = random.nextInt(depth == 0 ? 7 : unions ? 14 : 11);
        return switch (kind) {
            case 3, 4 -> Notation.schema(Notation.type(pick(logical ? LOGICAL : PRIMITIVES)));
            case 5 -> keep(Schema.createEnum("E" + names++, null, namespace, List.of("A", "B", "C", "D"), "A"));
            case 6 ->
                named.isEmpty() || random.nextBoolean()
                        ? keep(Schema.createFixed("X" + names++, null, namespace, 1 + random.nextInt(5)))
                        : pick(named);
            case 7 -> Schema.createArray(type(depth - 1, true));
            case 8 -> Schema.createMap(type(depth - 1, true));
            case 9, 10 -> keep(record(random.nextInt(4), depth - 1));
            case 11, 12 -> union(Schema.create(Type.NULL), type(depth - 1, false));
            case 13 ->
                union(Schema.create(Type.NULL), type(depth - 1, false), type(depth - 1, false), type(depth - 1, false));
            default -> Notation.schema(Notation.type(pick(PRIMITIVES)));
        };
    }

    /** A Java value can tell its branch only if no two share a class, so one logical type at most joins a union. */
    private Schema union(Schema... candidates) {
        Map<String, Schema> branches = new LinkedHashMap<>();
        for (Schema branch : candidates) {
            if (branch.getLogicalType() == null
                    || branches.values().stream().allMatch(other -> other.getLogicalType() == null)) {
                branches.putIfAbsent(branch.getFullName(), branch);
            }
        }
        List<Schema> shuffled = new ArrayList<>(branches.values());
        Collections.shuffle(shuffled, random);
        return Schema.createUnion(shuffled);
    }

    private Schema keep(Schema schema) {
        named.add(schema);
        return schema;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    public GenericRecord value(Schema record) {
        return (GenericRecord) value(record, 0);
    }

    private Object value(Schema schema, int depth) {
        if (schema.getLogicalType() != null) {
            return logicalValue(schema);
        }
        int count = depth > 5 ? 0 : random.nextInt(4);
        return switch (schema.getType()) {
            case NULL -> null;
            case BOOLEAN -> random.nextBoolean();
            case INT -> random.nextInt() >> random.nextInt(32);
            case LONG -> random.nextLong() >> random.nextInt(64);
            case FLOAT -> (float) (random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)));
            case DOUBLE -> random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300));
            case STRING -> text();
            case BYTES -> ByteBuffer.wrap(bytes(random.nextInt(6)));
            case FIXED -> new GenericData.Fixed(schema, bytes(schema.getFixedSize()));
            case ENUM -> new GenericData.EnumSymbol(schema, pick(schema.getEnumSymbols()));
            case UNION -> depth > 5 && schema.isNullable() ? null : value(pick(schema.getTypes()), depth);
            case ARRAY ->
                IntStream.range(0, count)
                        .mapToObj(i -> value(schema.getElementType(), depth + 1))
                        .toList();
            case MAP -> {
                Map<String, Object> map = new LinkedHashMap<>();
                IntStream.range(0, count)
                        .forEach(i -> map.put(
                                random.nextInt(6) == 0 ? pick(PRIMITIVES) : text(),
                                value(schema.getValueType(), depth + 1)));
                yield map;
            }
            case RECORD -> {
                GenericRecord record = new GenericData.Record(schema);
                schema.getFields().forEach(field -> record.put(field.pos(), value(field.schema(), depth + 1)));
                yield record;
            }
        };
    }

    private Object logicalValue(Schema schema) {
        LogicalType type = schema.getLogicalType();
        return switch (type.getName()) {
            case "date" -> random.nextInt() >> random.nextInt(32);
            case "time-millis" -> random.nextInt(86_400_000);
            case "time-micros" -> random.nextLong(86_400_000_000L);
            case "uuid" -> new UUID(random.nextLong(), random.nextLong()).toString();
            case "big-decimal" ->
                new Conversions.BigDecimalConversion()
                        .toBytes(BigDecimal.valueOf(random.nextLong(), random.nextInt(-3, 12)), schema, type);
            case "decimal" -> {
                BigInteger unscaled =
                        new BigInteger(random.nextInt(3 * ((LogicalTypes.Decimal) type).getPrecision()), random);
                yield ByteBuffer.wrap((random.nextBoolean() ? unscaled : unscaled.negate()).toByteArray());
            }
            // Stock Avro's conversion misreads nanoseconds before the epoch.
            default ->
                (random.nextLong() >> random.nextInt(1, 64))
                        & (type.getName().endsWith("nanos") ? Long.MAX_VALUE >> 1 : -1);
        };
    }

    private String text() {
        int kinds = random.nextBoolean() ? 4 : CHARACTERS.length;
        int length = random.nextInt(random.nextInt(8) == 0 ? 200 : 12);
        return new String(random.ints(length, 0, kinds).map(i -> CHARACTERS[i]).toArray(), 0, length);
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    /** Returns a reader's schema that can take every value of the writer's. */
    public Schema evolve(Schema writer) {
        return evolve(writer, new HashMap<>(), true);
    }

    private Schema evolve(Schema writer, Map<String, Schema> done, boolean inUnion) {
        Schema reader = done.containsKey(writer.getFullName())
                ? done.get(writer.getFullName())
                : change(writer, done, inUnion || random.nextBoolean());
        return !inUnion && !reader.isUnion() && random.nextInt(6) == 0
                ? Schema.createUnion(Schema.create(Type.NULL), reader)
                : reader;
    }

    private Schema change(Schema writer, Map<String, Schema> done, boolean keepType) {
        return switch (writer.getType()) {
            case INT -> keepType ? writer : Schema.create(pick(List.of(Type.LONG, Type.FLOAT, Type.DOUBLE)));
            case LONG -> keepType ? writer : Schema.create(pick(List.of(Type.FLOAT, Type.DOUBLE)));
            case FLOAT -> keepType ? writer : Schema.create(Type.DOUBLE);
            case STRING -> keepType ? writer : Schema.create(Type.BYTES);
            case ARRAY -> Schema.createArray(evolve(writer.getElementType(), done, false));
            case MAP -> Schema.createMap(evolve(writer.getValueType(), done, false));
            case UNION ->
                union(writer.getTypes().stream()
                        .map(branch -> evolve(branch, done, true))
                        .toArray(Schema[]::new));
            case ENUM ->
                done.computeIfAbsent(
                        writer.getFullName(),
                        name -> Schema.createEnum(
                                name,
                                null,
                                null,
                                pick(List.of(List.of("D", "C", "B", "A"), List.of("Z", "B", "A"))),
                                "A"));
            case RECORD -> changeRecord(writer, done);
            default -> writer;
        };
    }

    private Schema changeRecord(Schema writer, Map<String, Schema> done) {
        boolean renamed = random.nextInt(4) == 0;
        Schema reader = Schema.createRecord(writer.getName() + (renamed ? "New" : ""), null, namespace, false);
        if (renamed) {
            reader.addAlias(writer.getName());
        }
        done.put(writer.getFullName(), reader);
        List<Field> fields = new ArrayList<>();
        for (Field field : writer.getFields()) {
            int fate = random.nextInt(6);
            if (fate > 0) {
                fields.add(new Field(field.name() + (fate == 1 ? "new" : ""), evolve(field.schema(), done, false)));
                if (fate == 1) {
                    fields.get(fields.size() - 1).addAlias(field.name());
                }
            }
        }
        Notation.schema(Notation.r(
                        "n:long=7", "s:string?", "tags:string[]=['a']", "m:double{}={'k':1.5}", "b:bytes='\\u00ff'"))
                .getFields()
                .stream()
                .filter(field -> random.nextInt(4) == 0)
                .forEach(field -> fields.add(new Field(field, field.schema())));
        Collections.shuffle(fields, random);
        reader.setFields(fields);
        return reader;
    }
}
