package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.InstanceCreator;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;

/** Which part of a reader's schema stands for a part of a writer's. */
public final class Matching {

    /** The attribute that has a record's schema read as strictly as its ordinary class would be. */
    public static final String ORDINARY = "avro.http.ordinary";

    private Matching() {}

    /** Returns the reader's field for each of the writer's fields, or null. A name goes before an alias. */
    public static List<@Nullable FieldBinding> fields(Schema writer, RecordBinding reader) {
        List<@Nullable FieldBinding> matches =
                new ArrayList<>(Collections.nCopies(writer.getFields().size(), null));
        List<FieldBinding> unmatched = new ArrayList<>();
        for (FieldBinding field : reader.fields()) {
            Schema.Field written = writer.getField(field.name());
            if (written == null) {
                unmatched.add(field);
            } else {
                matches.set(written.pos(), field);
            }
        }
        for (FieldBinding field : unmatched) {
            field.field().aliases().stream()
                    .map(writer::getField)
                    .filter(written -> written != null && matches.get(written.pos()) == null)
                    .findFirst()
                    .ifPresent(written -> matches.set(written.pos(), field));
        }
        if (reader.access() instanceof InstanceCreator creator && creator.ignoresCase()) {
            matchInAnyCase(writer, unmatched, matches);
        }
        return matches;
    }

    private static void matchInAnyCase(Schema writer, List<FieldBinding> fields, List<@Nullable FieldBinding> matches) {
        for (FieldBinding field : fields) {
            if (matches.stream().noneMatch(match -> match != null && match.position() == field.position())) {
                writer.getFields().stream()
                        .filter(written -> matches.get(written.pos()) == null
                                && (written.name().equalsIgnoreCase(field.name())
                                        || field.field().aliases().stream().anyMatch(written.name()::equalsIgnoreCase)))
                        .findFirst()
                        .ifPresent(written -> matches.set(written.pos(), field));
            }
        }
    }

    static boolean isOrdinary(RecordBinding record) {
        return record.access() != null || record.schema().getProp(ORDINARY) != null;
    }

    /**
     * Whether two scalars that match also stand for the same value. Nobody chose the Avro types of an ordinary class, so a
     * {@code long} that became an {@code Instant} must not be taken for nanoseconds, nor a decimal's bytes for text.
     */
    static boolean meansTheSame(Schema writer, ScalarBinding reader) {
        if (converts(writer, reader)) {
            return true;
        }
        if (writer.getType() == Type.STRING || reader.type() == Type.STRING) {
            return writer.getType() == reader.type();
        }
        return writer.getProp(LogicalType.LOGICAL_TYPE_PROP) == null && reader.logical() == null;
    }

    /** Returns the branch that takes a type which is not a union: the same type if there is one, else a promotion. */
    public static @Nullable Binding branch(Schema writer, UnionBinding reader) {
        Integer same = reader.schema().getIndexNamed(writer.getFullName());
        if (same != null && matches(writer, reader.branches().get(same))) {
            return reader.branches().get(same);
        }
        List<Binding> candidates = reader.branches().stream()
                .filter(branch -> matches(writer, branch))
                .toList();
        return candidates.stream()
                .filter(branch -> isNamed(branch.schema())
                        ? branch.schema().getAliases().contains(writer.getFullName())
                        : converts(writer, branch))
                .findFirst()
                .orElse(candidates.isEmpty() ? null : candidates.get(0));
    }

    /** Whether two types match at their top level. What is inside them may still differ. */
    public static boolean matches(Schema writer, Binding reader) {
        Schema wanted = reader.schema();
        boolean converts = converts(writer, reader);
        if (!converts && meaningsDiffer(writer, reader)) {
            return false;
        }
        Type from = writer.getType();
        Type to = wanted.getType();
        if (from == to) {
            return !isNamed(wanted)
                    || (sameName(writer, wanted)
                            && (to != Type.FIXED || converts || writer.getFixedSize() == wanted.getFixedSize()));
        }
        return converts
                || switch (from) {
                    case INT -> to == Type.LONG || to == Type.FLOAT || to == Type.DOUBLE;
                    case LONG -> to == Type.FLOAT || to == Type.DOUBLE;
                    case FLOAT -> to == Type.DOUBLE;
                    case STRING -> to == Type.BYTES;
                    case BYTES -> to == Type.STRING;
                    default -> false;
                };
    }

    /**
     * The specification has unknown logical types ignored. That is safe only if both are unknown: a writer's
     * {@code timestamp-seconds} must not pass for the reader's {@code timestamp-millis}.
     */
    private static boolean meaningsDiffer(Schema writer, Binding reader) {
        String writtenAs = writer.getProp(LogicalType.LOGICAL_TYPE_PROP);
        String wantedAs = reader.schema().getProp(LogicalType.LOGICAL_TYPE_PROP);
        if (writtenAs == null || wantedAs == null) {
            return false;
        }
        if (writtenAs.equals(wantedAs)) {
            return Logical.of(reader.schema()) != null;
        }
        return isKnown(writer)
                || isKnown(reader.schema())
                || reader instanceof ConvertedBinding
                || (reader instanceof ScalarBinding scalar && scalar.converter() instanceof ValueConverter.Custom);
    }

    private static boolean isKnown(Schema schema) {
        return schema.getLogicalType() != null || Logical.of(schema) != null;
    }

    /** Whether both have logical types that mean the same kind of thing, such as two units of a timestamp. */
    static boolean converts(Schema writer, Binding reader) {
        Logical from = Logical.of(writer);
        return from != null
                && reader instanceof ScalarBinding scalar
                && scalar.logical() != null
                && scalar.logical().javaType() == from.javaType();
    }

    public static boolean isNamed(Schema schema) {
        return schema.getType() == Type.RECORD || schema.getType() == Type.ENUM || schema.getType() == Type.FIXED;
    }

    /** The specification compares names without their namespaces. */
    private static boolean sameName(Schema writer, Schema reader) {
        return writer.getName().equals(reader.getName())
                || reader.getAliases().stream()
                        .anyMatch(alias ->
                                alias.substring(alias.lastIndexOf('.') + 1).equals(writer.getName()));
    }
}
