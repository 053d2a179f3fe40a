package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.List;

/** One value in the exact form. */
public record ExactDatum(ExactSchema schema, Bytes bytes) {
    private static final Limits NO_LIMITS = new Limits(Integer.MAX_VALUE, Integer.MAX_VALUE, 1000, Integer.MAX_VALUE);

    /** Refuses data that is not whole, or is past a limit. Returns an upper bound on the size of its JSON. */
    public long check(Limits limits) {
        return scan(limits).jsonSize();
    }

    /** The same, and returns all that it has counted. */
    public Scan scan(Limits limits) {
        BinaryInput in = new BinaryInput(bytes.array(), 0, bytes.length(), limits);
        Scan scan = new Scan(in, limits);
        scan.value(schema.shape(), limits.maxDepth());
        in.requireEnd();
        return scan;
    }

    /** The bracket or brace that the JSON starts with, or -1 if it starts with anything else. */
    public int firstCharacter() {
        List<Shape> branches = ((Shape.Choice) schema.shape()).branches();
        int first = bytes.length() == 0 ? -1 : bytes.array()[0];
        Shape root = first >= 0 && first % 2 == 0 && first / 2 < branches.size() ? branches.get(first / 2) : null;
        return root instanceof Shape.Items
                ? '['
                : root instanceof Shape.Members || root instanceof Shape.Entries ? '{' : -1;
    }

    /** The JSON of data that has passed {@link #check}, or that this service has written. */
    public JsonStream json() {
        return json(schema.shape(), bytes.array(), 0, bytes.length(), new ByteOutput(256), 0);
    }

    /** The same for a part of such data, within some pairs of brackets. */
    public static JsonStream json(Shape shape, byte[] data, int from, int to, ByteOutput buffer, int brackets) {
        return new JsonStream(new BinaryInput(data, from, to, NO_LIMITS), shape, buffer, brackets);
    }

    /** Whether the JSON takes more than this many bytes. It works the size out only where a bound does not settle that. */
    public boolean isJsonLargerThan(long size, Limits limits) {
        return (long) bytes.length() * schema.expansion() > size
                && check(limits) > size
                && json().skip(size + 1) > size;
    }
}
