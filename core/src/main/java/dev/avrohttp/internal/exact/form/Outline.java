package dev.avrohttp.internal.exact.form;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands for an object's shape in whichever schema it is. Two shapes with equal outlines have the same data and the same JSON.
 *
 * @param parts how many properties, arrays and maps it has, with those of the objects inside it
 */
public record Outline(String text, int parts) {
    private static final int MAX_LENGTH = 4000;
    private static final int MAX_DEPTH = 40;

    /** Returns null for a shape that is large, or that contains itself. */
    public static @Nullable Outline of(Shape.Members shape) {
        Builder builder = new Builder();
        return builder.add(shape, 0) ? new Outline(builder.text.toString(), builder.parts) : null;
    }

    private static final class Builder {
        private final StringBuilder text = new StringBuilder();
        private int parts;

        boolean add(Shape shape, int depth) {
            if (depth > MAX_DEPTH || text.length() > MAX_LENGTH) {
                return false;
            }
            if (shape instanceof Shape.Members members) {
                text.append('{');
                parts += members.all().size();
                return members.all().stream().allMatch(member -> name(member.name()) && add(member.shape(), depth + 1))
                        && end();
            }
            if (shape instanceof Shape.Symbols symbols) {
                text.append('<');
                return symbols.texts().stream().allMatch(this::name) && end();
            }
            if (shape instanceof Shape.Choice choice) {
                return addAll('(', choice.branches(), depth);
            }
            if (shape instanceof Shape.Items items) {
                parts++;
                return addAll('[', List.of(items.item()), depth);
            }
            if (shape instanceof Shape.Entries entries) {
                parts++;
                return addAll('*', List.of(entries.value()), depth);
            }
            text.append(shape);
            return end();
        }

        private boolean addAll(char kind, List<Shape> shapes, int depth) {
            text.append(kind);
            return shapes.stream().allMatch(shape -> add(shape, depth + 1)) && end();
        }

        private boolean name(String name) {
            return text.append(name.length()).append(':').append(name).length() <= MAX_LENGTH;
        }

        private boolean end() {
            text.append(';');
            return true;
        }
    }
}
