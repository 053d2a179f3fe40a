package dev.avrohttp.internal.exact.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns data in the exact form into its JSON, byte for byte as Jackson writes that by default. It can stop wherever the data ends for now, and
 * go on with more.
 *
 * <p>A writer's own data may have a <em>gap</em>: an item that is an empty leaf, under an empty key if it is in a map. That stands for an item
 * that was announced and never came. No peer is sent such data, and none may send it.
 */
public final class JsonTranscoder {
    /** A multiple of three, so that pieces of Base64 need no padding. */
    private static final int PIECE = 4095;

    /** Where the data that is at hand ends. */
    public enum Extent {
        /** With the datum. */
        WHOLE(0),
        /** Between two values. */
        VALUES(1),
        /** Anywhere. No step reads more than this margin, but for the content of a string. */
        PART(64);

        private final int margin;

        Extent(int margin) {
            this.margin = margin;
        }
    }

    /** An object or an array that is open. */
    public static final class Level {
        private final Shape shape;
        private int member;
        private long left;
        private boolean afterKey;
        private int values;
        private @Nullable String lastName;

        private Level(Shape shape) {
            this.shape = shape;
        }

        public Shape shape() {
            return shape;
        }

        /** How many of its values have begun. */
        public int values() {
            return values;
        }

        /** The name of the property that comes next, in an object with fixed names. */
        public @Nullable String nextName() {
            return shape instanceof Shape.Members members
                            && member < members.all().size()
                    ? members.all().get(member).name()
                    : null;
        }

        /** The name of the last property that has begun there. */
        public @Nullable String lastName() {
            return lastName;
        }

        /** Counts values that the last leaf has had beside its own. */
        public void addValues(int count, @Nullable String name) {
            values += count;
            lastName = name;
        }
    }

    private final ByteOutput text;
    private final @Nullable Limits limits;
    private final List<Level> open = new ArrayList<>();
    private @Nullable Shape root;
    private long items;

    /** A string, bytes or a leaf that is open, and how much of it is to come. */
    private @Nullable Shape content;

    private int contentLeft;
    private @Nullable LeafSyntax leaf;

    /** {@code limits} are for a peer's data that no {@link Scan} has checked. */
    public JsonTranscoder(Shape root, ByteOutput text, @Nullable Limits limits) {
        this.root = root;
        this.text = text;
        this.limits = limits;
    }

    public boolean isDone() {
        return root == null && content == null && open.isEmpty();
    }

    /** Adds to the text. Returns true if it has stopped only because the text is long enough to be taken away. */
    public boolean fill(BinaryInput in, Extent extent) {
        while (text.size() < PIECE) {
            if (content != null) {
                if (!continueContent(in, extent)) {
                    return false;
                }
            } else if (isDone() || in.remaining() < extent.margin) {
                return false;
            } else if (root != null) {
                Shape first = root.chosen(in);
                root = null;
                value(first, in);
            } else {
                step(open.get(open.size() - 1), in);
            }
        }
        return true;
    }

    /**
     * Returns what is open, outermost first, after all data so far has been used.
     *
     * @param depth how many levels the writer has open. The data does not show that an object has ended.
     */
    public List<Level> levels(int depth) {
        while (open.size() > depth) {
            close('}');
        }
        return List.copyOf(open);
    }

    private void step(Level level, BinaryInput in) {
        if (level.shape instanceof Shape.Members members) {
            member(level, members.all(), in);
        } else if (level.shape instanceof Shape.Entries entries) {
            item(level, entries.value(), true, in);
        } else {
            item(level, ((Shape.Items) level.shape).item(), false, in);
        }
    }

    private void member(Level level, List<Shape.Member> members, BinaryInput in) {
        if (level.member == members.size()) {
            close('}');
            return;
        }
        Shape.Member member = members.get(level.member++);
        Shape shape = member.shape().chosen(in);
        if (shape != Shape.Mark.ABSENT) {
            separate(level);
            level.lastName = member.name();
            level.values++;
            text.write(member.quoted());
            text.write(':');
            value(shape, in);
        }
    }

    private void item(Level level, Shape item, boolean keyed, BinaryInput in) {
        if (level.afterKey) {
            level.afterKey = false;
            level.values++;
            text.write(':');
            value(item.chosen(in), in);
        } else if (level.left == 0) {
            level.left = block(in);
            if (level.left == 0) {
                close(keyed ? '}' : ']');
            }
        } else {
            level.left--;
            if (limits == null && takeGap(item, keyed, in)) {
                return;
            }
            separate(level);
            level.afterKey = keyed;
            level.values += keyed ? 0 : 1;
            value(keyed ? Scalar.STRING : item.chosen(in), in);
        }
    }

    private static boolean takeGap(Shape item, boolean keyed, BinaryInput in) {
        int start = in.position();
        if ((!keyed || in.takeIf((byte) 0))
                && in.remaining() > 0
                && item.chosen(in) == Shape.Mark.LEAF
                && in.takeIf((byte) 0)) {
            return true;
        }
        in.rewind(start);
        return false;
    }

    private long block(BinaryInput in) {
        long count = in.readLong();
        if (count < 0) {
            in.readLong();
            count = count == Long.MIN_VALUE ? Long.MAX_VALUE : -count;
        }
        if (limits != null && count > limits.maxItems() - items) {
            throw limits.tooManyItems();
        }
        items += count;
        return count;
    }

    private void separate(Level level) {
        if (level.values > 0) {
            text.write(',');
        }
    }

    private void close(char bracket) {
        text.write(bracket);
        open.remove(open.size() - 1);
    }

    private void value(Shape shape, BinaryInput in) {
        if (shape == Scalar.STRING || shape == Scalar.BYTES || shape == Shape.Mark.LEAF) {
            beginContent(shape, in.readInt());
        } else if (shape instanceof Scalar scalar) {
            text.write(scalar.json(scalar.read(in)).getBytes(ISO_8859_1));
        } else if (shape instanceof Shape.Symbols symbols) {
            text.write(JsonStrings.quoted(symbols.read(in)));
        } else if (shape instanceof Shape.Mark) {
            text.write("null".getBytes(ISO_8859_1));
        } else if (limits != null && open.size() >= limits.maxDepth()) {
            throw limits.tooDeep();
        } else {
            text.write(shape instanceof Shape.Items ? '[' : '{');
            open.add(new Level(shape));
        }
    }

    private void beginContent(Shape kind, int length) {
        if (length < 0) {
            throw Fault.malformed("a length", "a negative length, " + length);
        }
        content = kind;
        contentLeft = length;
        leaf = kind == Shape.Mark.LEAF && limits != null ? new LeafSyntax() : null;
        if (kind != Shape.Mark.LEAF) {
            text.write('"');
        }
    }

    /** Returns false if it needs more data. */
    private boolean continueContent(BinaryInput in, Extent extent) {
        int length =
                Math.min(PIECE, extent == Extent.PART ? Math.min(contentLeft, in.remaining() / 3 * 3) : contentLeft);
        if (length == 0 && contentLeft > 0) {
            return false;
        }
        int from = in.take(length);
        contentLeft -= length;
        if (content == Scalar.STRING) {
            JsonStrings.writeEscaped(in.array(), from, from + length, text);
        } else if (content == Scalar.BYTES) {
            text.write(Base64.getEncoder().encode(Arrays.copyOfRange(in.array(), from, from + length)));
        } else {
            if (leaf != null) {
                leaf.add(in.array(), from, from + length).require(contentLeft == 0);
            }
            text.write(in.array(), from, length);
        }
        if (contentLeft == 0) {
            if (content != Shape.Mark.LEAF) {
                text.write('"');
            }
            content = null;
        }
        return true;
    }
}
