package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.JsonStream;
import dev.avrohttp.internal.exact.form.Scan;
import dev.avrohttp.internal.exact.form.Shape;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.deser.DeserializationContextExt;

/** One body that is being read in the exact form. The parts that are left to Jackson share one context, as they would in JSON. */
final class ExactInput extends BinaryInput {

    /** A body with no more keys than this does not pay for a table of them. */
    private static final int FEW_NAMES = 32;

    final StreamReadConstraints bounds;

    /** The levels of nesting that are left. */
    int depth;

    /** How many parts Jackson has read, and their size in the data. */
    int leaves;

    long leafBytes;

    private final ObjectMapper mapper;
    private final Limits limits;
    private final int maxDepth;
    private final int largestObject;
    private final NoParser outside = new NoParser();
    private @Nullable DeserializationContextExt context;
    private @Nullable Scan scan;
    private @Nullable RecentNames names;
    private int namesRead;
    private @Nullable ByteOutput text;

    /** {@code largestObject} is the memory that each object of the JSON is taken to need, where Jackson reads it. */
    ExactInput(ObjectMapper mapper, Bytes data, int largestObject, Limits limits, MemoryAccount account) {
        super(data.array(), 0, data.length(), limits, account);
        this.mapper = mapper;
        this.limits = limits;
        this.largestObject = largestObject;
        this.bounds = mapper.tokenStreamFactory().streamReadConstraints();
        this.maxDepth = Math.min(limits.maxDepth(), bounds.getMaxNestingDepth());
        this.depth = maxDepth;
    }

    /** Enters an object or an array. The caller adds the level back. */
    void enter() {
        depth = descend(depth);
    }

    /** Reads the key of a map. Jackson decides about one that may be too long for it. */
    String readName() {
        if (names == null && ++namesRead > FEW_NAMES) {
            names = new RecentNames();
        }
        String name = names == null ? readString() : names.read(this);
        if (3L * name.length() > bounds.getMaxNameLength()) {
            throw JsonReason.CONTEXT.exception();
        }
        return name;
    }

    DeserializationContextExt context() {
        if (context == null) {
            context = mapper._deserializationContext().assignParser(outside);
        }
        return context;
    }

    void finish() {
        requireEnd();
        outside.requireUnused();
        if (leaves > 0) {
            context().checkUnresolvedObjectId();
        }
    }

    /** Passes over a value of any shape, with no plan. Jackson sees it only if it may refuse its text. */
    void skip(Shape shape) {
        int start = position();
        long size = pass(shape);
        if (scan().takeSawLeaf() || size > bounds.getMaxNameLength()) {
            parse(shape, start, size, null);
        }
    }

    /** Passes over the key of a map. Jackson decides about one that may be too long for it. */
    void skipName() {
        int length = readLength();
        takeText(length);
        if (length > bounds.getMaxNameLength()) {
            throw JsonReason.CONTEXT.exception();
        }
    }

    /** Turns a value back into JSON text, and has Jackson read that. */
    @Nullable
    Object readAsJson(Shape shape, ReadSite target) {
        int start = position();
        long objects = scan().objects();
        long size = pass(shape);
        scan().takeSawLeaf();
        if (size > ExactMapper.MAX_UNMEASURED) {
            throw JsonReason.MOSTLY_LEAVES.exception();
        }
        account().charge(ExactMapper.JSON_FOOTPRINT * size + largestObject * (scan().objects() - objects));
        return parse(shape, start, size, target);
    }

    Scan scan() {
        if (scan == null) {
            scan = new Scan(this, limits);
        }
        return scan;
    }

    private long pass(Shape shape) {
        long before = scan().jsonSize();
        scan().value(shape, depth);
        return scan().jsonSize() - before;
    }

    /** Brackets stand for the JSON around the value. They show a deserializer that reads too little or too much. */
    private @Nullable Object parse(Shape shape, int start, long size, @Nullable ReadSite target) {
        leaves++;
        leafBytes += position() - start;
        int level = maxDepth - depth;
        int brackets = level + size / 2 > bounds.getMaxNestingDepth() ? Math.max(1, level) : 1;
        text = text == null ? new ByteOutput(256) : text;
        JsonStream json = ExactDatum.json(shape, array(), start, position(), text, brackets);
        Bytes whole = json.whole();
        JsonParser source = whole == null
                ? mapper.tokenStreamFactory().createParser(context(), json)
                : mapper.tokenStreamFactory().createParser(context(), whole.array(), 0, whole.length());
        try (LeafParser parser = new LeafParser(source, brackets, context())) {
            context().assignParser(parser);
            for (int i = 0; i <= brackets; i++) {
                parser.nextToken();
            }
            Object value = read(parser, target);
            for (int i = 0; i < brackets; i++) {
                parser.strayed |= parser.nextToken() != JsonToken.END_ARRAY;
            }
            if (parser.strayed || parser.nextToken() != null) {
                throw JsonReason.POSITION.exception();
            }
            if (parser.looked) {
                throw JsonReason.CONTEXT.exception();
            }
            return value;
        } finally {
            context().assignParser(outside);
        }
    }

    private @Nullable Object read(JsonParser parser, @Nullable ReadSite target) {
        if (target == null) {
            parser.skipChildren();
            return null;
        }
        if (parser.hasToken(JsonToken.VALUE_NULL)) {
            return target.nullValue(this);
        }
        return target.result(
                target.types() == null
                        ? target.deserializer().deserialize(parser, context())
                        : target.deserializer().deserializeWithType(parser, context(), target.types()),
                this);
    }
}
