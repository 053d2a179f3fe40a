package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.jackson.JsonNodeDeserializer;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Reads any value as Jackson does where the class says no more than {@code Object} or {@code JsonNode}. It goes by the data, with no plan. */
final class TreeReader {

    private static final List<DeserializationFeature> OTHER_CLASSES = List.of(
            DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
            DeserializationFeature.USE_BIG_INTEGER_FOR_INTS,
            DeserializationFeature.USE_LONG_FOR_INTS,
            DeserializationFeature.USE_JAVA_ARRAY_FOR_JSON_ARRAY);

    /** The memory of an empty map or list, and that which any other value is taken to need. */
    private static final int CONTAINER = 136;

    private static final int VALUE = Footprint.STRING + 16;

    private final boolean makesNodes;
    private final ReadSite leaves;

    private TreeReader(boolean makesNodes, ValueDeserializer<?> deserializer) {
        this.makesNodes = makesNodes;
        this.leaves = ReadSite.of(deserializer, null);
    }

    /** Returns null for any other deserializer, and where the mapper asks for other classes than the usual ones. */
    static @Nullable ValueReader find(ObjectMapper mapper, Shape shape, ValueDeserializer<?> deserializer) {
        boolean object = shape instanceof Shape.Members || shape instanceof Shape.Entries;
        boolean nodes = JacksonInternals.is(deserializer, "JsonNodeDeserializer")
                || (object && JacksonInternals.is(deserializer, "ObjectDeserializer"))
                || (shape instanceof Shape.Items && JacksonInternals.is(deserializer, "ArrayDeserializer"));
        boolean known = nodes
                ? MapperSettings.leaveTreesAlone(mapper)
                : JacksonInternals.is(deserializer, "UntypedObjectDeserializerNR");
        if (!known || OTHER_CLASSES.stream().anyMatch(mapper::isEnabled)) {
            return null;
        }
        TreeReader tree =
                new TreeReader(nodes, nodes ? JsonNodeDeserializer.getDeserializer(JsonNode.class) : deserializer);
        return in -> tree.read(shape, in);
    }

    private @Nullable Object read(Shape declared, ExactInput in) {
        Shape shape = declared.chosen(in);
        if (shape instanceof Scalar scalar) {
            Object value = scalar == Scalar.STRING ? in.readString() : plain(scalar, scalar.read(in));
            return makesNodes ? node(value) : value;
        }
        if (shape instanceof Shape.Mark mark) {
            return switch (mark) {
                case NULL -> makesNodes ? NullNode.getInstance() : null;
                case ABSENT -> ValueReader.NONE;
                case LEAF -> in.readAsJson(Shape.Mark.LEAF, leaves);
            };
        }
        if (shape instanceof Shape.Symbols symbols) {
            return makesNodes ? node(symbols.read(in)) : symbols.read(in);
        }
        in.enter();
        in.allocate(CONTAINER);
        Object container = shape instanceof Shape.Items items ? array(items.item(), in) : object(shape, in);
        in.depth++;
        return container;
    }

    @SuppressWarnings("unchecked")
    private Object array(Shape item, ExactInput in) {
        int count = in.readBlock(1, VALUE);
        List<@Nullable Object> list = new ArrayList<>(count);
        for (; count > 0; count = in.readBlock(1, VALUE)) {
            for (int i = 0; i < count; i++) {
                list.add(read(item, in));
            }
        }
        return makesNodes ? new ArrayNode(JsonNodeFactory.instance, (List<JsonNode>) (List<?>) list) : list;
    }

    @SuppressWarnings("unchecked")
    private Object object(Shape shape, ExactInput in) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        if (shape instanceof Shape.Members members) {
            for (Shape.Member member : members.all()) {
                Object value = read(member.shape(), in);
                if (!BeanReaders.isNone(value)) {
                    in.allocate(Footprint.MAP_ENTRY + VALUE);
                    put(map, member.name(), value);
                }
            }
        } else {
            Shape value = ((Shape.Entries) shape).value();
            int footprint = Footprint.MAP_ENTRY + Footprint.STRING + VALUE;
            for (int count = in.readBlock(2, footprint); count > 0; count = in.readBlock(2, footprint)) {
                for (int i = 0; i < count; i++) {
                    put(map, in.readName(), read(value, in));
                }
            }
        }
        return makesNodes ? new ObjectNode(JsonNodeFactory.instance, (Map<String, JsonNode>) (Map<?, ?>) map) : map;
    }

    /** A mapper may refuse a name that comes twice. */
    private static void put(Map<String, @Nullable Object> map, String name, @Nullable Object value) {
        if (map.put(name, value) != null) {
            throw JsonReason.CONTEXT.exception();
        }
    }

    /** What JSON's text makes of a value: the smallest class for a whole number, a double for any other, and else a string. */
    private static Object plain(Scalar scalar, Object value) {
        return switch (scalar) {
            case BOOLEAN, INT -> value;
            case LONG -> whole((Long) value);
            case DOUBLE -> Double.isFinite((Double) value) ? value : value.toString();
            case FLOAT -> Float.isFinite((Float) value) ? Double.valueOf(value.toString()) : value.toString();
            case DECIMAL ->
                ((BigDecimal) value).scale() == 0
                        ? whole(((BigDecimal) value).longValue())
                        : Double.valueOf(value.toString());
            default -> scalar.json(value).replace("\"", "");
        };
    }

    private static Object whole(long number) {
        return number == (int) number ? (Object) (int) number : (Object) number;
    }

    private static JsonNode node(Object value) {
        if (value instanceof String text) {
            return StringNode.valueOf(text);
        }
        if (value instanceof Integer number) {
            return IntNode.valueOf(number);
        }
        if (value instanceof Long number) {
            return LongNode.valueOf(number);
        }
        return value instanceof Double number ? DoubleNode.valueOf(number) : BooleanNode.valueOf((Boolean) value);
    }
}
