package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.type.BodyType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.jspecify.annotations.Nullable;

/** Builds the reader for a topic's schema. Records at the top of a union, an array or a map each get their own class. */
final class ValueReaders {

    /**
     * Which Java classes values get.
     *
     * @param type the class of every record, if one is configured
     * @param byName whether a record is otherwise read as the application's class of its name
     * @param loader where a generated class may be loaded from by its schema's name; none unless the user asked for that
     * @param logicalTypes whether generic values hold logical types in their Java classes
     */
    record Choice(
            @Nullable Class<?> type,
            boolean byName,
            @Nullable ClassLoader loader,
            boolean logicalTypes) {}

    private final MessageCodec codec;
    private final Choice choice;

    ValueReaders(MessageCodec codec, Choice choice) {
        this.codec = codec;
        this.choice = choice;
    }

    DatumSource of(WriterSchema written) {
        return written.item().derive(choice, () -> {
            Schema schema = written.schema();
            if (schema.getType() == Schema.Type.RECORD && choice.loader() != null && classOf(schema) == null) {
                throw Fault.stating(
                        Reason.INCOMPATIBLE,
                        "There is no generated class for " + Excerpt.name(schema.getFullName())
                                + ", and specific.avro.reader=true needs one.");
            }
            return reader(schema);
        });
    }

    private DatumSource reader(Schema schema) {
        return switch (schema.getType()) {
            case UNION -> union(schema);
            case ARRAY -> array(reader(schema.getElementType()));
            case MAP -> map(reader(schema.getValueType()));
            case RECORD -> {
                Class<?> type = classOf(schema);
                DatumSource records =
                        codec.types().reader(BodyType.of(type), new KnownSchema(schema, KnownSchema.Origin.REGISTRY));
                yield type == null ? converting(schema, records) : records;
            }
            default -> leaf(schema);
        };
    }

    /** A branch that cannot be read fails only the messages that hold it. */
    private DatumSource union(Schema schema) {
        List<Supplier<DatumSource>> branches = schema.getTypes().stream()
                .<Supplier<DatumSource>>map(branch -> new Lazy<>(() -> reader(branch)))
                .toList();
        return (in, depth) -> {
            long index = in.readLong();
            if (index < 0 || index >= branches.size()) {
                throw Fault.malformed(
                        "the index of one of a union's " + branches.size() + " branches", Long.toString(index));
            }
            return branches.get((int) index).get().read(in, depth);
        };
    }

    private static DatumSource array(DatumSource item) {
        return (in, depth) -> {
            List<@Nullable Object> items = new ArrayList<>();
            int inner = in.descend(depth);
            try {
                for (int left = in.readBlock(0); left > 0; left = left > 1 ? left - 1 : in.readBlock(0)) {
                    items.add(item.read(in, inner));
                }
            } catch (Fault fault) {
                throw fault.inItem(items.size());
            }
            return items;
        };
    }

    private DatumSource map(DatumSource value) {
        DatumSource key = new GenericValues(Schema.create(Schema.Type.STRING), codec.types()).reader();
        return (in, depth) -> {
            Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
            int inner = in.descend(depth);
            for (int left = in.readBlock(1); left > 0; left = left > 1 ? left - 1 : in.readBlock(1)) {
                MapBinding.add(entries, Objects.requireNonNull(key.read(in, inner)), value.read(in, inner));
            }
            return entries;
        };
    }

    private DatumSource leaf(Schema schema) {
        if (choice.type() != null && schema.getType() != Schema.Type.NULL) {
            throw Fault.incompatible(
                    "a " + choice.type().getName(), Binding.describe(schema) + " in the writer's schema");
        }
        Class<?> type = schema.getType() == Schema.Type.ENUM ? load(schema) : null;
        if (type == null || !type.isEnum() || !GenericEnumSymbol.class.isAssignableFrom(type)) {
            return converting(schema, new GenericValues(schema, codec.types()).reader());
        }
        Schema own = GeneratedClasses.schemaOf(type);
        DatumSource symbols = new GenericValues(own, codec.types()).reader(schema);
        Object[] constants = type.getEnumConstants();
        return (in, depth) -> constants[own.getEnumOrdinal(String.valueOf(symbols.read(in, depth)))];
    }

    private DatumSource converting(Schema schema, DatumSource generic) {
        return choice.logicalTypes() ? (in, depth) -> LogicalValues.convert(schema, generic.read(in, depth)) : generic;
    }

    private @Nullable Class<?> classOf(Schema record) {
        Class<?> type = choice.type() != null ? choice.type() : choice.byName() ? codec.classOf(record) : null;
        if (type != null) {
            return type;
        }
        Class<?> loaded = load(record);
        return loaded != null && GeneratedClasses.isRecord(loaded) ? loaded : null;
    }

    /** The name is the registry's, so the class is not initialized unless it proves to be one of Avro's kinds. */
    private @Nullable Class<?> load(Schema named) {
        return choice.loader() == null ? null : GeneratedClasses.find(named, choice.loader());
    }
}
