package dev.avrohttp.internal.history;

import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares the earlier schemas with the current classes. */
public final class HistoryCheck {
    private static final Logger logger = LoggerFactory.getLogger(HistoryCheck.class);

    private static final int MAX_SHOWN = 10;

    private HistoryCheck() {}

    /** {@code others} is asked only for a record that was renamed. */
    public static void run(
            History history, Compatibility mode, Supplier<Collection<Class<?>>> others, MarkedClasses classes) {
        if (mode == Compatibility.NONE) {
            return;
        }
        List<String> breaks = new ArrayList<>();
        OrdinarySchemas ordinary = new OrdinarySchemas(classes, history.loader());
        Map<CurrentSchema, List<History.Version>> byCurrent = new LinkedHashMap<>();
        for (History.Version version : history.versions()) {
            CurrentSchema current = current(version.schema(), history.loader(), others, ordinary);
            if (current == null) {
                if (ordinary.isGeneric(version.schema())) {
                    logger.warn(
                            "{} is not checked: it describes a generic class, and no handler or client declares its type arguments. To check it, call AvroCodec.adapter with that type before SchemaHistory.verify.",
                            version.file());
                    continue;
                }
                breaks.add(
                        version.file() + " describes " + version.schema().getFullName()
                                + ", but no class has that name or alias. If the record was renamed, give it an alias; if it is gone, delete the file.");
            } else if (!CanonicalForm.of(current.schema()).equals(CanonicalForm.of(version.schema()))) {
                byCurrent.computeIfAbsent(current, key -> new ArrayList<>()).add(version);
            }
        }
        byCurrent.forEach((current, earlier) -> earlier.stream()
                .skip(mode.name().endsWith("TRANSITIVE") ? 0 : earlier.size() - 1)
                .forEach(version -> compare(current, version, mode, breaks)));
        if (!breaks.isEmpty()) {
            throw new IncompatibleSchemaException(summary(breaks));
        }
    }

    private static String summary(List<String> breaks) {
        String shown = String.join("\n", breaks.subList(0, Math.min(breaks.size(), MAX_SHOWN)));
        return breaks.size() <= MAX_SHOWN
                ? shown
                : shown + "\nThese are the first " + MAX_SHOWN + " of " + breaks.size() + " breaks.";
    }

    private static void compare(
            CurrentSchema current, History.Version version, Compatibility mode, List<String> breaks) {
        if (!mode.name().startsWith("FORWARD")) {
            for (Fault fault : current.breaksReading(version.schema())) {
                breaks.add(current.schema().getFullName() + " cannot read data written with " + version.file() + ". "
                        + fault.getMessage());
            }
        }
        if (!mode.name().startsWith("BACKWARD")) {
            for (Fault fault : current.breaksReadBy(version.schema())) {
                breaks.add("A service on " + version.file() + " cannot read what "
                        + current.schema().getFullName() + " writes. " + fault.getMessage()
                        + " Deploy that fix to those services first, or undo the change.");
            }
        }
    }

    private static @Nullable CurrentSchema current(
            Schema earlier,
            @Nullable ClassLoader loader,
            Supplier<Collection<Class<?>>> others,
            OrdinarySchemas ordinary) {
        Class<?> same = GeneratedClasses.find(earlier, loader);
        if (same != null && GeneratedClasses.isRecord(same)) {
            return new CurrentSchema(GeneratedClasses.schemaOf(same), null);
        }
        others.get().forEach(ordinary::use);
        CurrentSchema named = ordinary.named(earlier);
        if (named != null) {
            return named;
        }
        List<Class<?>> neighbours = earlier.getNamespace() == null
                ? List.of()
                : GeneratedClassFinder.inPackage(earlier.getNamespace(), loader);
        Schema renamed = Stream.concat(neighbours.stream(), others.get().stream())
                .filter(GeneratedClasses::isRecord)
                .map(GeneratedClasses::schemaOf)
                .filter(schema -> schema.getAliases().contains(earlier.getFullName())
                        || schema.getName().equals(earlier.getName()))
                .findFirst()
                .orElse(null);
        return renamed == null ? ordinary.moved(earlier) : new CurrentSchema(renamed, null);
    }
}
