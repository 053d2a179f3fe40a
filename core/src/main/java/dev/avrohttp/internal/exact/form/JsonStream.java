package dev.avrohttp.internal.exact.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that checked data in the exact form stands for, byte for byte as Jackson writes it by default. It is made piece by piece,
 * since it can be many times the size of the data.
 */
public final class JsonStream extends InputStream {
    /** A multiple of three, so that pieces of Base64 need no padding. */
    private static final int PIECE = 4095;

    private static final byte[][] ESCAPES =
            IntStream.range(0, 0x80).mapToObj(JsonStream::escape).toArray(byte[][]::new);

    private final BinaryInput in;
    private final ByteOutput text;
    private final int brackets;

    /** What is open, innermost first. Each writes a little more, and returns whether it has ended. */
    private final Deque<BooleanSupplier> open = new ArrayDeque<>();

    private int served;

    JsonStream(BinaryInput in, Shape shape, ByteOutput text, int brackets) {
        this.in = in;
        this.text = text;
        this.brackets = brackets;
        text.truncate(0);
        repeat('[');
        value(chosen(shape));
        fill();
    }

    /** Returns all of the text if it is short, or else null. Only before any has been read. */
    public @Nullable Bytes whole() {
        return open.isEmpty() ? text.bytes() : null;
    }

    private void fill() {
        while (!open.isEmpty() && text.size() < PIECE) {
            if (open.element().getAsBoolean()) {
                open.pop();
            }
        }
        if (open.isEmpty()) {
            repeat(']');
        }
    }

    private void repeat(char bracket) {
        for (int i = 0; i < brackets; i++) {
            text.write(bracket);
        }
    }

    private Shape chosen(Shape shape) {
        return shape instanceof Shape.Choice choice ? choice.read(in) : shape;
    }

    private void value(Shape shape) {
        if (shape == Scalar.STRING || shape == Scalar.BYTES || shape == Shape.Mark.LEAF) {
            content(shape);
        } else if (shape instanceof Scalar scalar) {
            text.write(scalar.json(scalar.read(in)).getBytes(ISO_8859_1));
        } else if (shape instanceof Shape.Symbols symbols) {
            text.write(quoted(symbols.texts().get(in.readInt())));
        } else if (shape instanceof Shape.Members members) {
            text.write('{');
            open.push(new OpenObject(members.all().iterator()));
        } else if (shape instanceof Shape.Items items) {
            text.write('[');
            open.push(new OpenBlocks(items.item(), false));
        } else if (shape instanceof Shape.Entries entries) {
            text.write('{');
            open.push(new OpenBlocks(entries.value(), true));
        } else {
            text.write("null".getBytes(ISO_8859_1));
        }
    }

    private void content(Shape kind) {
        int length = in.readLength();
        OpenContent content = new OpenContent(kind, in.take(length), in.position());
        if (kind != Shape.Mark.LEAF) {
            text.write('"');
        }
        if (!content.getAsBoolean()) {
            open.push(content);
        }
    }

    private final class OpenContent implements BooleanSupplier {
        private final Shape kind;
        private final int end;
        private int at;

        OpenContent(Shape kind, int from, int end) {
            this.kind = kind;
            this.at = from;
            this.end = end;
        }

        @Override
        public boolean getAsBoolean() {
            int length = Math.min(PIECE, end - at);
            if (kind == Scalar.STRING) {
                writeEscaped(in.array(), at, at + length, text);
            } else if (kind == Scalar.BYTES) {
                text.write(Base64.getEncoder().encode(Arrays.copyOfRange(in.array(), at, at + length)));
            } else {
                text.write(in.array(), at, length);
            }
            at += length;
            if (at == end && kind != Shape.Mark.LEAF) {
                text.write('"');
            }
            return at == end;
        }
    }

    private final class OpenObject implements BooleanSupplier {
        private final Iterator<Shape.Member> members;
        private boolean any;

        OpenObject(Iterator<Shape.Member> members) {
            this.members = members;
        }

        @Override
        public boolean getAsBoolean() {
            if (!members.hasNext()) {
                text.write('}');
                return true;
            }
            Shape.Member member = members.next();
            Shape shape = chosen(member.shape());
            if (shape != Shape.Mark.ABSENT) {
                if (any) {
                    text.write(',');
                }
                any = true;
                text.write(member.quoted());
                text.write(':');
                value(shape);
            }
            return false;
        }
    }

    private final class OpenBlocks implements BooleanSupplier {
        private final Shape item;
        private final boolean keyed;
        private int left;
        private boolean any;
        private boolean afterKey;

        OpenBlocks(Shape item, boolean keyed) {
            this.item = item;
            this.keyed = keyed;
        }

        @Override
        public boolean getAsBoolean() {
            if (afterKey) {
                afterKey = false;
                text.write(':');
                value(chosen(item));
                return false;
            }
            left = left > 0 ? left : in.readBlock(1);
            if (left-- == 0) {
                text.write(keyed ? '}' : ']');
                return true;
            }
            if (any) {
                text.write(',');
            }
            any = true;
            afterKey = keyed;
            value(keyed ? Scalar.STRING : chosen(item));
            return false;
        }
    }

    private int ready() {
        if (served == text.size() && !open.isEmpty()) {
            served = 0;
            text.truncate(0);
            fill();
        }
        return text.size() - served;
    }

    @Override
    public int read() {
        return ready() == 0 ? -1 : text.bytes().array()[served++] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
        int count = Math.min(length, ready());
        System.arraycopy(text.bytes().array(), served, bytes, from, count);
        served += count;
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public long skip(long count) {
        long skipped = 0;
        while (skipped < count && ready() > 0) {
            int step = (int) Math.min(count - skipped, ready());
            served += step;
            skipped += step;
        }
        return skipped;
    }

    /** Is empty for a character that stands for itself. */
    private static byte[] escape(int unit) {
        int named = "\b\t\n\f\r\"\\".indexOf(unit);
        String escape = named >= 0
                ? "\\" + "btnfr\"\\".charAt(named)
                : unit < ' ' ? "\\u" + HexFormat.of().withUpperCase().toHexDigits((char) unit) : "";
        return escape.getBytes(ISO_8859_1);
    }

    private static boolean needsEscape(byte unit) {
        return unit >= 0 && (unit < ' ' || unit == '"' || unit == '\\');
    }

    private static void writeEscaped(byte[] utf8, int from, int to, ByteOutput out) {
        int plain = from;
        for (int at = from; at < to; at++) {
            if (needsEscape(utf8[at])) {
                out.write(utf8, plain, at - plain);
                out.write(ESCAPES[utf8[at]]);
                plain = at + 1;
            }
        }
        out.write(utf8, plain, to - plain);
    }

    static long escapedLength(byte[] utf8, int from, int length) {
        long size = length;
        for (int at = from; at < from + length; at++) {
            if (needsEscape(utf8[at])) {
                size += ESCAPES[utf8[at]].length - 1;
            }
        }
        return size;
    }

    /** A text as a JSON string. */
    public static byte[] quoted(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        ByteOutput out = new ByteOutput(utf8.length + 2);
        out.write('"');
        writeEscaped(utf8, 0, utf8.length, out);
        out.write('"');
        return out.bytes().toArray();
    }

    static int quotedLength(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        return (int) escapedLength(utf8, 0, utf8.length) + 2;
    }
}
