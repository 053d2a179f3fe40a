package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.FloatNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Makes the writers of Jackson's tree model. A node writes itself, and its children, whatever serializers the mapper has. */
final class NodeWriters {

    private static final Map<Class<?>, Content> SCALARS = Map.of(
            StringNode.class,
            new Content(
                    Scalar.STRING, text -> StringNode.valueOf((String) text), node -> ((JsonNode) node).stringValue()),
            IntNode.class,
            new Content(Scalar.INT, number -> IntNode.valueOf((Integer) number), node -> ((JsonNode) node).intValue()),
            LongNode.class,
            new Content(Scalar.LONG, number -> LongNode.valueOf((Long) number), node -> ((JsonNode) node).longValue()),
            FloatNode.class,
            new Content(
                    Scalar.FLOAT, number -> FloatNode.valueOf((Float) number), node -> ((JsonNode) node).numberValue()),
            DoubleNode.class,
            new Content(
                    Scalar.DOUBLE,
                    number -> DoubleNode.valueOf((Double) number),
                    node -> ((JsonNode) node).numberValue()),
            DecimalNode.class,
            new Content(
                    Scalar.DECIMAL,
                    number -> DecimalNode.valueOf((BigDecimal) number),
                    node -> ((JsonNode) node).numberValue()),
            BooleanNode.class,
            new Content(
                    Scalar.BOOLEAN,
                    flag -> BooleanNode.valueOf((Boolean) flag),
                    node -> ((JsonNode) node).booleanValue()));

    /** What a class of node holds, and the ways from that to a node and back. */
    private record Content(Scalar scalar, UnaryOperator<Object> toNode, UnaryOperator<Object> ofNode) {}

    private NodeWriters() {}

    /** A class of node with a field that is not listed is not known, since any one node may have that set. */
    private static boolean isKnownNode(Class<?> type) {
        return (SCALARS.containsKey(type)
                        || type == NullNode.class
                        || type == ObjectNode.class
                        || type == ArrayNode.class)
                && KnownFields.JACKSON.unlisted(type).isEmpty();
    }

    /** Returns null for any other class that writes itself, and where the mapper sorts or trims a tree. */
    static @Nullable ValueWriter find(
            WritePlan plan, WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        if (!isKnownNode(type) || !MapperSettings.leaveTreesAlone(plan.mapper)) {
            return null;
        }
        Content content = SCALARS.get(type);
        if (content != null) {
            return plan.probes.writes(content.scalar(), type, content.toNode(), serializer)
                    ? ScalarWriters.of(place, content.scalar(), content.ofNode(), serializer)
                    : null;
        }
        if (type == NullNode.class) {
            return (out, node) -> out.writeInt(Union.NULL);
        }
        boolean keyed = type == ObjectNode.class;
        JavaType node = plan.mapper.constructType(JsonNode.class);
        WriteSite inner = place.contents(keyed ? SiteKey.VALUES : SiteKey.ITEMS, node, null, serializer, null);
        int branch = inner == null
                ? Union.LEAF
                : place.union.branch(
                        keyed ? new Shape.Entries(inner.union.choice) : new Shape.Items(inner.union.choice));
        if (inner == null || branch == Union.LEAF) {
            return null;
        }
        WriteSite.AnyValue children = inner.open(node);
        if (!keyed) {
            return Specializer.writer(new CollectionWriters.AnyItems(branch, children.writer()));
        }
        MapEntries entries = new MapEntries(true, any -> Optional.empty(), false, false, null, children);
        return Specializer.writer(new MapEntries.Whole(branch, entries, children.writer(), place.leaf(serializer)));
    }
}
