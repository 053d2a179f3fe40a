package dev.avrohttp.internal.history;

import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binary.Planner;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.schema.AvroLibrary;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a class writes today.
 *
 * @param ordinary how an ordinary class is read, which is not always as it is written; none for a generated class
 */
record CurrentSchema(Schema schema, @Nullable Binding ordinary) {

    List<Fault> breaksReading(Schema earlier) {
        return ordinary == null ? Planner.breaks(earlier, schema) : Planner.breaks(earlier, ordinary);
    }

    List<Fault> breaksReadBy(Schema earlier) {
        if (ordinary == null) {
            return Planner.breaks(schema, earlier);
        }
        Schema strict = AvroLibrary.lenientParser().parse(earlier.toString());
        mark(strict);
        return Planner.breaks(schema, strict);
    }

    private static void mark(Schema schema) {
        switch (schema.getType()) {
            case ARRAY -> mark(schema.getElementType());
            case MAP -> mark(schema.getValueType());
            case UNION -> schema.getTypes().forEach(CurrentSchema::mark);
            case RECORD -> {
                if (schema.getProp(Matching.ORDINARY) == null) {
                    schema.addProp(Matching.ORDINARY, "true");
                    schema.getFields().forEach(field -> mark(field.schema()));
                }
            }
            default -> {}
        }
    }
}
