package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** Translates between shapes and Avro schemas. The names of classes appear in neither. */
final class ShapeSchemas {
    private static final Map<Shape, Schema> FIXED = fixedSchemas();
    private static final Map<String, Shape> BY_FORM = FIXED.entrySet().stream()
            .collect(Collectors.toMap(entry -> CanonicalForm.of(entry.getValue()), Map.Entry::getKey));
    static final Set<String> RESERVED =
            FIXED.values().stream().map(Schema::getFullName).collect(Collectors.toSet());

    private final Map<Shape, Schema> schemas = new HashMap<>();
    private final IdentityHashMap<Schema, Shape> shapes = new IdentityHashMap<>();
    private int longestText;
    private int depth;
    private int deepest;

    private static Map<Shape, Schema> fixedSchemas() {
        Schema text = Schema.create(Schema.Type.STRING);
        Schema small = Schema.create(Schema.Type.INT);
        Schema large = Schema.create(Schema.Type.LONG);
        Schema millis = LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG));
        Schema localMillis = LogicalTypes.localTimestampMillis().addToSchema(Schema.create(Schema.Type.LONG));
        Schema uuid = Schema.createFixed("Uuid", null, null, 16);
        uuid.addProp(LogicalType.LOGICAL_TYPE_PROP, "uuid");
        Map<Shape, Schema> all = new HashMap<>();
        for (Scalar plain : EnumSet.range(Scalar.BOOLEAN, Scalar.BYTES)) {
            all.put(plain, Schema.create(Schema.Type.valueOf(plain.name())));
        }
        all.put(Shape.Mark.NULL, Schema.create(Schema.Type.NULL));
        all.put(Shape.Mark.ABSENT, record("Absent", List.of()));
        all.put(Shape.Mark.LEAF, record("Json", List.of("text"), text));
        all.put(Scalar.UUID, uuid);
        all.put(Scalar.DECIMAL, record("Decimal", List.of("unscaled", "scale"), large, small));
        all.put(
                Scalar.DATE,
                record("Date", List.of("days"), LogicalTypes.date().addToSchema(Schema.create(Schema.Type.INT))));
        all.put(Scalar.INSTANT, record("Instant", List.of("millis", "nanos"), millis, small));
        all.put(Scalar.LOCAL_DATE_TIME, record("LocalDateTime", List.of("millis", "nanos"), localMillis, small));
        all.put(
                Scalar.OFFSET_DATE_TIME,
                record("OffsetDateTime", List.of("millis", "nanos", "offsetMinutes"), millis, small, small));
        return all;
    }

    private static Schema record(String name, List<String> fields, Schema... types) {
        return Schema.createRecord(
                name,
                null,
                null,
                false,
                IntStream.range(0, types.length)
                        .mapToObj(i -> new Schema.Field(fields.get(i), types[i]))
                        .toList());
    }

    Schema toSchema(Shape shape) {
        Schema known = FIXED.getOrDefault(shape, schemas.get(shape));
        if (known != null) {
            return known;
        }
        if (shape instanceof Shape.Choice choice) {
            return Schema.createUnion(
                    choice.branches().stream().map(this::toSchema).toList());
        }
        if (shape instanceof Shape.Items items) {
            return Schema.createArray(toSchema(items.item()));
        }
        if (shape instanceof Shape.Entries entries) {
            return Schema.createMap(toSchema(entries.value()));
        }
        Set<String> taken = new HashSet<>();
        if (shape instanceof Shape.Symbols symbols) {
            Schema choices = Schema.createEnum(
                    "E" + schemas.size(),
                    null,
                    null,
                    symbols.texts().stream()
                            .map(text -> EscapedNames.escape(text, taken))
                            .toList());
            schemas.put(shape, choices);
            return choices;
        }
        Schema record = Schema.createRecord("R" + schemas.size(), null, null, false);
        schemas.put(shape, record);
        record.setFields(((Shape.Members) shape)
                .all().stream()
                        .map(member ->
                                new Schema.Field(EscapedNames.escape(member.name(), taken), toSchema(member.shape())))
                        .toList());
        return record;
    }

    /** Refuses a schema that is not in the exact form. */
    Shape toShape(Schema schema, boolean mayBeAbsent) {
        deepest = Math.max(deepest, ++depth);
        Shape shape = value(schema, mayBeAbsent);
        depth--;
        return shape;
    }

    /** The deepest level that {@link #toShape} has reached, with one more for the fields of a reserved record. */
    int deepest() {
        return deepest + 1;
    }

    private Shape value(Schema schema, boolean mayBeAbsent) {
        if (!schema.isUnion()) {
            Shape shape = branch(schema);
            if (shape instanceof Shape.Mark || shape instanceof Shape.Members) {
                throw notExact("a null or a record outside a union");
            }
            return shape;
        }
        Shape.Choice choice = new Shape.Choice();
        schema.getTypes().forEach(branch -> choice.branches().add(branch(branch)));
        if (!mayBeAbsent && choice.branches().contains(Shape.Mark.ABSENT)) {
            throw notExact("an absent value that is no property");
        }
        return choice;
    }

    private Shape branch(Schema schema) {
        Shape known = shapes.get(schema);
        if (known != null) {
            return known;
        }
        Schema.Type type = schema.getType();
        if (RESERVED.contains(schema.getFullName())
                || type == Schema.Type.FIXED
                || schema.getProp(LogicalType.LOGICAL_TYPE_PROP) != null) {
            known = BY_FORM.get(CanonicalForm.of(schema));
            if (known == null) {
                throw notExact("a type " + Excerpt.name(schema.getFullName()) + " that has no JSON text");
            }
        } else if (type == Schema.Type.ARRAY) {
            known = new Shape.Items(toShape(schema.getElementType(), false));
        } else if (type == Schema.Type.MAP) {
            known = new Shape.Entries(toShape(schema.getValueType(), false));
        } else if (type == Schema.Type.ENUM) {
            known = new Shape.Symbols(
                    schema.getEnumSymbols().stream().map(this::text).toList());
        } else {
            Shape.Members members = new Shape.Members();
            shapes.put(schema, members);
            schema.getFields()
                    .forEach(field ->
                            members.all().add(new Shape.Member(text(field.name()), toShape(field.schema(), true))));
            known = members;
        }
        shapes.put(schema, known);
        return known;
    }

    private String text(String name) {
        String text = EscapedNames.unescape(name);
        if (!ExactSchema.isName(text)) {
            throw notExact("a name that is too long, or is not Unicode text");
        }
        longestText = Math.max(longestText, JsonStrings.quotedLength(text));
        return text;
    }

    /** The name of the record that stands for each object, in the one direction that has been translated first. */
    Map<Shape.Members, String> recordNames() {
        Map<Shape.Members, String> names = new HashMap<>();
        BiConsumer<Schema, Shape> add = (schema, shape) -> {
            if (shape instanceof Shape.Members members) {
                names.put(members, schema.getFullName());
            }
        };
        if (schemas.isEmpty()) {
            shapes.forEach(add);
        }
        schemas.forEach((shape, schema) -> add.accept(schema, shape));
        return names;
    }

    /** The most bytes of JSON that a name or a symbol takes, of those that {@link #toShape} has seen. */
    int longestText() {
        return longestText;
    }

    private static Fault notExact(String found) {
        return Fault.malformed("a schema in the exact form", found);
    }
}
