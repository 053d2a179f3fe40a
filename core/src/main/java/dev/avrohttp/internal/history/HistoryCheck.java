package dev.avrohttp.internal.history;

import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.internal.codec.binary.Planner;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Compares the earlier schemas with the current classes. */
public final class HistoryCheck {
    private static final int MAX_SHOWN = 10;

    private HistoryCheck() {}

    /** {@code others} is asked only for a record that was renamed. */
    public static void run(History history, Compatibility mode, Supplier<Collection<Class<?>>> others) {
        run(history, mode, others, earlier -> null);
    }

    /** {@code derived} returns the current schema for an earlier one whose class is not generated, or null. */
    public static void run(
            History history,
            Compatibility mode,
            Supplier<Collection<Class<?>>> others,
            Function<Schema, @Nullable Schema> derived) {
        if (mode == Compatibility.NONE) {
            return;
        }
        List<String> breaks = new ArrayList<>();
        Map<Schema, List<History.Version>> byCurrent = new LinkedHashMap<>();
        for (History.Version version : history.versions()) {
            Schema current = current(version.schema(), history.loader(), others, derived);
            if (current == null) {
                breaks.add(
                        version.file() + " describes " + version.schema().getFullName()
                                + ", but no class has that name or alias. If the record was renamed, give it an alias; if it is gone, delete the file.");
            } else if (!CanonicalForm.of(current).equals(CanonicalForm.of(version.schema()))) {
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

    private static void compare(Schema current, History.Version version, Compatibility mode, List<String> breaks) {
        if (!mode.name().startsWith("FORWARD")) {
            for (Fault fault : Planner.breaks(version.schema(), current)) {
                breaks.add(current.getFullName() + " cannot read data written with " + version.file() + ". "
                        + fault.getMessage());
            }
        }
        if (!mode.name().startsWith("BACKWARD")) {
            for (Fault fault : Planner.breaks(current, version.schema())) {
                breaks.add("A service on " + version.file() + " cannot read what " + current.getFullName() + " writes. "
                        + fault.getMessage() + " Release that fix first, or undo the change.");
            }
        }
    }

    private static @Nullable Schema current(
            Schema earlier,
            @Nullable ClassLoader loader,
            Supplier<Collection<Class<?>>> others,
            Function<Schema, @Nullable Schema> derived) {
        Class<?> same = GeneratedClasses.find(earlier, loader);
        if (same != null && GeneratedClasses.isRecord(same)) {
            return GeneratedClasses.schemaOf(same);
        }
        Schema ordinary = derived.apply(earlier);
        if (ordinary != null) {
            return ordinary;
        }
        List<Class<?>> neighbours = earlier.getNamespace() == null
                ? List.of()
                : GeneratedClassFinder.inPackage(earlier.getNamespace(), loader);
        return Stream.concat(neighbours.stream(), others.get().stream())
                .map(GeneratedClasses::schemaOf)
                .filter(schema -> schema.getAliases().contains(earlier.getFullName())
                        || schema.getName().equals(earlier.getName()))
                .findFirst()
                .orElse(null);
    }
}
