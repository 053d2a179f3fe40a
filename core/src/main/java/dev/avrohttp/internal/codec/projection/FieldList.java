package dev.avrohttp.internal.codec.projection;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;

/** The fields of a schema, numbered as a mask has them: record by record, in the order in which the schema's text defines those. */
public final class FieldList {
    /** A mask for more fields than this would take too much of a request's headers. */
    private static final int MAX_FIELDS = 6000;

    private static final int FIELD_FOOTPRINT = 80;

    private final KnownSchema schema;
    private final Map<String, Integer> firstFields = new HashMap<>();
    private final List<String> names = new ArrayList<>();

    private FieldList(KnownSchema schema, Set<String> scalars) {
        this.schema = schema;
        add(schema.parse(), scalars);
        schema.grow((long) FIELD_FOOTPRINT * (firstFields.size() + size()));
    }

    public static FieldList of(KnownSchema schema) {
        return of(schema, Set.of());
    }

    /** {@code scalars} names the records that stand for one value. Their fields have no numbers, and are never left out. */
    public static FieldList of(KnownSchema schema, Set<String> scalars) {
        return schema.derive(List.of(FieldList.class, scalars), () -> new FieldList(schema, scalars));
    }

    private void add(Schema type, Set<String> scalars) {
        switch (type.getType()) {
            case UNION -> type.getTypes().forEach(branch -> add(branch, scalars));
            case ARRAY -> add(type.getElementType(), scalars);
            case MAP -> add(type.getValueType(), scalars);
            case RECORD -> {
                if (!scalars.contains(type.getFullName())
                        && firstFields.putIfAbsent(type.getFullName(), size()) == null) {
                    type.getFields().forEach(field -> names.add(Excerpt.name(type.getName() + "." + field.name())));
                    type.getFields().forEach(field -> add(field.schema(), scalars));
                }
            }
            default -> {}
        }
    }

    public KnownSchema schema() {
        return schema;
    }

    public int size() {
        return names.size();
    }

    /** The name of each field in the schema, such as {@code Order.email}. */
    public List<String> names() {
        return names;
    }

    /** Whether the schema can have a mask. */
    public boolean takesMask() {
        return size() > 0 && size() <= MAX_FIELDS;
    }

    /** Returns the number of a field, or -1 if it has none. {@code record} is a full name. */
    public int numberOf(String record, int position) {
        Integer first = firstFields.get(record);
        return first == null ? -1 : first + position;
    }
}
