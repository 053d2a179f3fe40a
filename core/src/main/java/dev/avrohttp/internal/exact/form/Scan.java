package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;

/** Passes over values in the exact form. It checks them against the limits, and bounds the size of their JSON. */
public final class Scan {
    private final BinaryInput in;
    private final Limits limits;
    private long jsonSize;
    private long objects;
    private boolean sawLeaf;

    public Scan(BinaryInput in, Limits limits) {
        this.in = in;
        this.limits = limits;
    }

    /** An upper bound on the JSON of all values so far. */
    public long jsonSize() {
        return jsonSize;
    }

    /** How many objects that JSON has. */
    public long objects() {
        return objects;
    }

    /** Returns whether there has been a leaf since the last call. Its text is one value, but may be a malformed one. */
    public boolean takeSawLeaf() {
        boolean saw = sawLeaf;
        sawLeaf = false;
        return saw;
    }

    /** {@code depth} is how many levels of nesting the value may still use. */
    public void value(Shape declared, int depth) {
        Shape shape = declared.chosen(in);
        if (shape instanceof Scalar scalar) {
            scalar(scalar);
        } else if (shape instanceof Shape.Members members) {
            members(members, in.descend(depth));
        } else if (shape instanceof Shape.Symbols symbols) {
            jsonSize += JsonStrings.quotedLength(symbols.read(in));
        } else if (shape instanceof Shape.Items items) {
            blocks(items.item(), false, in.descend(depth));
        } else if (shape instanceof Shape.Entries entries) {
            blocks(entries.value(), true, in.descend(depth));
        } else if (shape == Shape.Mark.LEAF) {
            int length = in.readLength();
            int from = in.take(length);
            LeafSyntax syntax = new LeafSyntax().add(in.array(), from, from + length);
            syntax.require(true);
            jsonSize += length;
            objects += syntax.objects();
            sawLeaf = true;
        } else {
            jsonSize += "null".length();
        }
        if (jsonSize > limits.maxJsonSize()) {
            throw limits.jsonTooLarge();
        }
    }

    private void scalar(Scalar scalar) {
        jsonSize += scalar.maxLength;
        if (scalar == Scalar.STRING || scalar == Scalar.BYTES) {
            int length = in.readLength();
            int from = scalar == Scalar.STRING ? in.takeText(length) : in.take(length);
            jsonSize +=
                    scalar == Scalar.BYTES ? length + length / 3 : JsonStrings.escapedLength(in.array(), from, length);
        } else {
            scalar.read(in);
        }
    }

    private void members(Shape.Members members, int depth) {
        jsonSize += 2;
        objects++;
        for (Shape.Member member : members.all()) {
            jsonSize += member.quoted().length + 2;
            try {
                value(member.shape(), depth);
            } catch (Fault fault) {
                throw fault.inField(member.name(), false);
            }
        }
    }

    private void blocks(Shape item, boolean keyed, int depth) {
        jsonSize += 2;
        objects += keyed ? 1 : 0;
        long index = 0;
        for (int count = in.readBlock(1); count > 0; count = in.readBlock(1)) {
            for (int i = 0; i < count; i++, index++) {
                jsonSize += 2;
                try {
                    if (keyed) {
                        scalar(Scalar.STRING);
                    }
                    value(item, depth);
                } catch (Fault fault) {
                    throw fault.inItem(index);
                }
            }
        }
    }
}
