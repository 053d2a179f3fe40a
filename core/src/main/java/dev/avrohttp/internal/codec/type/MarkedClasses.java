package dev.avrohttp.internal.codec.type;

import dev.avrohttp.AvroRecord;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericContainer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Java records and beans that an application has chosen as Avro bodies, by annotation or by package. */
public final class MarkedClasses {

    private static final Logger logger = LoggerFactory.getLogger(MarkedClasses.class);

    private final List<String> packages;
    private final Supplier<ClassDescription.Source> source;
    private final BiFunction<Class<?>, ClassDescription, RecordType> factory;
    private final ClassValue<Boolean> chosen;
    private final Map<GenericClass, Outcome> outcomes = new ConcurrentHashMap<>();
    private final Set<Class<?>> keptAsJson = ConcurrentHashMap.newKeySet();
    private final Set<GenericClass> logged = ConcurrentHashMap.newKeySet();

    /** A class's type, or why it has none. */
    private record Outcome(
            @Nullable RecordType type, @Nullable IllegalArgumentException refusal) {}

    MarkedClasses(
            List<String> packages,
            Supplier<ClassDescription.Source> source,
            BiFunction<Class<?>, ClassDescription, RecordType> factory) {
        this.packages = List.copyOf(packages);
        this.chosen = new Chosen(this.packages);
        this.source = source;
        this.factory = factory;
    }

    public List<String> packages() {
        return packages;
    }

    /** Whether the class has the annotation, or is a subtype of an interface or an abstract class that has. */
    public static boolean isMarked(Class<?> type) {
        return mayBeBody(type) && (type.isAnnotationPresent(AvroRecord.class) || hasMarkedBase(type));
    }

    private static boolean hasMarkedBase(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .anyMatch(
                        base -> (Modifier.isAbstract(base.getModifiers()) && base.isAnnotationPresent(AvroRecord.class))
                                || hasMarkedBase(base));
    }

    /** Whether the class is in one of the packages, or below one. */
    public static boolean isIn(List<String> packages, Class<?> type) {
        String name = type.getName();
        return packages.stream().anyMatch(prefix -> name.startsWith(prefix + ".")) && mayBeBody(type);
    }

    private static boolean mayBeBody(Class<?> type) {
        return !type.isArray()
                && !type.isAnnotation()
                && Stream.of(Enum.class, GenericContainer.class, Collection.class, Map.class)
                        .noneMatch(other -> other.isAssignableFrom(type));
    }

    /** Whether the application has asked for the class to be an Avro body. This does not look into the class. */
    public boolean contains(Class<?> type) {
        return chosen.get(type);
    }

    /** The class of every body is asked about, so none may be held. */
    private static final class Chosen extends ClassValue<Boolean> {
        private final List<String> packages;

        Chosen(List<String> packages) {
            this.packages = packages;
        }

        @Override
        protected Boolean computeValue(Class<?> type) {
            return isMarked(type) || isIn(packages, type);
        }
    }

    /**
     * Returns the type of a class, chosen or not.
     *
     * @throws IllegalArgumentException with the property's path and the remedy, if the class can have no schema
     */
    public RecordType require(GenericClass type) {
        Outcome outcome = outcome(type);
        if (outcome.type() == null) {
            IllegalArgumentException refusal = Objects.requireNonNull(outcome.refusal());
            throw new IllegalArgumentException(refusal.getMessage(), refusal.getCause());
        }
        return outcome.type();
    }

    /** Returns the type of an HTTP body, or null if it stays JSON. For a chosen class, the log then says why, once. */
    public @Nullable RecordType find(GenericClass type) {
        if (!contains(type.raw()) || keptAsJson.contains(type.raw())) {
            return null;
        }
        Outcome outcome = outcome(type);
        if (outcome.refusal() != null && logged.add(type)) {
            log(type.raw(), String.valueOf(outcome.refusal().getMessage()));
        }
        return outcome.type();
    }

    /** Keeps a class out of HTTP bodies, for a reason that lies outside it. */
    public void keepAsJson(Class<?> type, String reason) {
        if (keptAsJson.add(type) && logged.stream().noneMatch(earlier -> earlier.raw() == type)) {
            log(type, reason);
        }
    }

    private static void log(Class<?> type, String reason) {
        logger.warn("{} stays JSON, unless avro.http.automatic.enabled is on. {}", type.getSimpleName(), reason);
    }

    /** Describing a class calls into the mapper and its modules, so no lock is held meanwhile. */
    private Outcome outcome(GenericClass type) {
        Outcome outcome = outcomes.get(type);
        if (outcome != null) {
            return outcome;
        }
        try {
            outcome = new Outcome(factory.apply(type.raw(), source.get().describe(type)), null);
        } catch (IllegalArgumentException refusal) {
            outcome = new Outcome(null, refusal);
        }
        return Objects.requireNonNullElse(outcomes.putIfAbsent(type, outcome), outcome);
    }

    /** The classes that have been given a schema so far. */
    public Stream<RecordType> inUse() {
        return outcomes.values().stream().map(Outcome::type).filter(Objects::nonNull);
    }
}
