package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.projection.FieldList;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;

/**
 * A schema in the exact form, with its shape.
 *
 * @param expansion the most bytes of JSON that one byte of data can stand for
 * @param nesting how deep the text of the schema is nested, which counts against the limit on depth
 * @param records the name of each object's record
 */
public record ExactSchema(
        KnownSchema known, Shape shape, int expansion, int nesting, Map<Shape.Members, String> records) {
    private static final int MAX_NAME = 255;
    private static final int SHAPE_FOOTPRINT = 80;

    /** Whether a text can be the name of a property, or a symbol. */
    public static boolean isName(String text) {
        return text.length() <= MAX_NAME && TextChecks.isWhole(text);
    }

    /** For a writer, whose shapes it shares. */
    public static ExactSchema of(Shape.Choice root) {
        ShapeSchemas schemas = new ShapeSchemas();
        Schema schema = schemas.toSchema(root);
        schemas.toShape(schema, false);
        return of(KnownSchema.asText(schema, KnownSchema.Origin.CLASS), root, schemas);
    }

    private static ExactSchema of(KnownSchema known, Shape shape, ShapeSchemas measured) {
        return new ExactSchema(
                known, shape, 2 * measured.longestText() + 32, measured.deepest(), measured.recordNames());
    }

    /** Refuses a schema that is not in the exact form. */
    public static ExactSchema of(WriterSchema writer) {
        KnownSchema known = writer.item();
        if (writer.array()) {
            throw noUnion();
        }
        return known.derive(ExactSchema.class, () -> {
            Schema schema = known.parse();
            if (!schema.isUnion()) {
                throw noUnion();
            }
            ShapeSchemas schemas = new ShapeSchemas();
            Shape shape = schemas.toShape(schema, false);
            known.grow((long) SHAPE_FOOTPRINT * known.parts());
            return of(known, shape, schemas);
        });
    }

    private static Fault noUnion() {
        return Fault.malformed("a schema in the exact form", "one that is not a union");
    }

    /** The properties of its objects, as a mask has them. */
    public FieldList fields() {
        return FieldList.of(known, ShapeSchemas.RESERVED);
    }

    /** The number that an object's first property has among those. */
    public int firstField(Shape.Members object) {
        return fields().numberOf(Objects.requireNonNull(records.get(object)), 0);
    }

    public String id() {
        return known.id();
    }
}
