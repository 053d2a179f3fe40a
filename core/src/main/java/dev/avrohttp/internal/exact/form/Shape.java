package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import java.util.ArrayList;
import java.util.List;

/** What a part of a schema in the exact form says of the JSON that it stands for. */
public sealed interface Shape
        permits Scalar, Shape.Mark, Shape.Symbols, Shape.Items, Shape.Entries, Shape.Members, Shape.Choice {

    /** Returns the shape that the next value has. For a {@link Choice}, it reads which that is. */
    default Shape chosen(BinaryInput in) {
        return this instanceof Choice choice ? choice.read(in) : this;
    }

    /** These, and {@link Members}, stand only in a {@link Choice}. So every value takes at least one byte. */
    enum Mark implements Shape {
        NULL,
        /** A property that is left out. */
        ABSENT,
        /** Any value, as JSON text. */
        LEAF
    }

    /** One of some strings. */
    record Symbols(List<String> texts) implements Shape {

        public String read(BinaryInput in) {
            return texts.get(in.readIndex(texts.size(), "an enum"));
        }
    }

    /** An array. */
    record Items(Shape item) implements Shape {}

    /** An object with any names. */
    record Entries(Shape value) implements Shape {}

    /** A property of an object. */
    @SuppressWarnings("ArrayRecordComponent")
    record Member(String name, Shape shape, byte[] quoted) {
        public Member(String name, Shape shape) {
            this(name, shape, JsonStrings.quoted(name));
        }
    }

    /** An object with fixed names. It may contain itself, so it is filled after it is made, and compared by identity. */
    final class Members implements Shape {
        private final List<Member> all = new ArrayList<>();

        public List<Member> all() {
            return all;
        }
    }

    /** One of several shapes. */
    final class Choice implements Shape {
        private final List<Shape> branches = new ArrayList<>();

        public List<Shape> branches() {
            return branches;
        }

        /** Reads which branch follows. */
        public Shape read(BinaryInput in) {
            return branches.get(in.readIndex(branches.size(), "a union"));
        }
    }
}
