package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.ser.impl.TypeWrappedSerializer;

/** One schema for one type of body, with the writers for it. A class that turns up later may call for a new plan. */
final class WritePlan {
    /** After this many classes have been learned, any other goes in a leaf. */
    private static final int MAX_LEARNED = 64;

    private static final int MAX_SUBTYPES = 32;

    private static final MethodHandle SCALAR_WRITE = JitUnit.method(Scalar.class, "write");

    final ObjectMapper mapper;
    final ScalarProbes probes;

    /** The classes that values have had where another was declared, by the key of their place. All plans of a type share it. */
    private final Map<List<Object>, Set<Class<?>>> learned;

    private final BeanWriters beans = new BeanWriters(this);
    private final CollectionWriters containers = new CollectionWriters(this);
    private final ExactSchema schema;
    private final ValueWriter root;
    private final boolean trivial;
    private volatile boolean finished;

    WritePlan(
            ScalarProbes probes,
            JavaType type,
            ValueSerializer<Object> serializer,
            Map<List<Object>, Set<Class<?>>> learned) {
        this.mapper = probes.mapper;
        this.probes = probes;
        this.learned = learned;
        TypeWrappedSerializer typed = serializer instanceof TypeWrappedSerializer wrapped ? wrapped : null;
        WriteSite place = new WriteSite(
                this,
                new Union(this),
                List.of(),
                type.getRawClass().getSimpleName(),
                typed == null ? null : typed.typeSerializer(),
                any -> typed == null ? serializer : typed.valueSerializer());
        this.root = place.handler(type.getRawClass()).unit();
        this.finished = true;
        this.schema = ExactSchema.of(place.union.choice);
        this.trivial = place.union.choice.branches().stream()
                .allMatch(branch ->
                        branch instanceof Shape.Mark || branch instanceof Scalar || branch instanceof Shape.Symbols);
    }

    ExactSchema schema() {
        return schema;
    }

    ValueWriter root() {
        return root;
    }

    boolean isFinished() {
        return finished;
    }

    /** Whether the body is no more than one leaf or one scalar, whatever its value. */
    boolean isTrivial() {
        return trivial;
    }

    SerializationContext context() {
        return mapper._serializationContext();
    }

    /** Returns whether the next plan will have a branch for the class. */
    boolean learn(List<Object> place, Class<?> type) {
        synchronized (learned) {
            if (learned.values().stream().mapToInt(Set::size).sum() < MAX_LEARNED) {
                learned.computeIfAbsent(place, key -> new TreeSet<>(Comparator.comparing(Class::getName)))
                        .add(type);
            }
            return learned.getOrDefault(place, Set.of()).contains(type);
        }
    }

    /** The likeliest comes first. Their order does not depend on that of earlier bodies, so instances come to one schema. */
    List<Class<?>> expectedClasses(List<Object> place, JavaType declared, boolean typed) {
        Class<?> raw = ScalarProbes.boxed(declared.getRawClass());
        Set<Class<?>> classes = new LinkedHashSet<>();
        if (raw.isArray() || raw.isEnum() || (raw != Object.class && !Modifier.isAbstract(raw.getModifiers()))) {
            classes.add(raw);
        } else if (declared.isContainerType()) {
            Stream.of(ArrayList.class, LinkedHashSet.class, LinkedHashMap.class)
                    .filter(raw::isAssignableFrom)
                    .limit(1)
                    .forEach(classes::add);
        }
        if (typed && raw != Object.class) {
            SerializationConfig config = mapper.serializationConfig();
            List<Class<?>> subtypes = config
                    .getSubtypeResolver()
                    .collectAndResolveSubtypesByClass(config, context().introspectClassAnnotations(declared))
                    .stream()
                    .<Class<?>>map(NamedType::getType)
                    .filter(subtype -> raw.isAssignableFrom(subtype) && !Modifier.isAbstract(subtype.getModifiers()))
                    .sorted(Comparator.comparing(Class::getName))
                    .toList();
            classes.addAll(subtypes.size() <= MAX_SUBTYPES ? subtypes : List.of());
        }
        synchronized (learned) {
            classes.addAll(learned.getOrDefault(place, Set.of()));
        }
        return List.copyOf(classes);
    }

    /** Returns what writes a branch's number and then a value of this class, or null if only Jackson knows its JSON. */
    @Nullable
    ValueWriter writer(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        try {
            ValueWriter bean = beans.find(place, type, serializer);
            if (bean != null || place.types != null) {
                return bean;
            }
            Scalar scalar = probes.written(type, serializer);
            if (scalar != null) {
                int branch = place.union.branch(scalar);
                return branch == Union.LEAF
                        ? null
                        : new ScalarWriter(branch, scalar, SCALAR_WRITE.bindTo(scalar), place.leaf(serializer));
            }
            return JacksonInternals.is(serializer, "EnumSerializer")
                    ? symbols(place, type, serializer)
                    : containers.find(place, type, serializer);
        } catch (IllegalStateException | IllegalArgumentException | JacksonException unknown) {
            return null;
        }
    }

    private record ScalarWriter(int branch, Scalar scalar, MethodHandle writer, ValueWriter leaf)
            implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            if (scalar.holds(value)) {
                out.writeInt(branch);
                writer.invokeExact((BinaryOutput) out, value);
            } else {
                leaf.write(out, value);
            }
        }
    }

    /** Jackson works out the text of each constant once, so it cannot change. */
    private @Nullable ValueWriter symbols(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        List<String> texts = new ArrayList<>();
        for (Object constant : (type.isEnum() ? type : type.getSuperclass()).getEnumConstants()) {
            try (JsonParser parser = mapper.createParser(probes.json(serializer, constant))) {
                if (parser.nextToken() != JsonToken.VALUE_STRING || !ExactSchema.isName(parser.getString())) {
                    return null;
                }
                texts.add(parser.getString());
            }
        }
        int branch = texts.isEmpty() || !beans.hasRoomFor(new Shape.Symbols(texts))
                ? Union.LEAF
                : place.union.branch(new Shape.Symbols(texts));
        return branch == Union.LEAF
                ? null
                : (out, value) -> {
                    out.writeInt(branch);
                    out.writeInt(((Enum<?>) value).ordinal());
                };
    }
}
