package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.JsonTranscoder;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * One walk of a value, which writes it in the exact form. The walk goes on to the end whatever it finds, since a getter must not run again.
 * What keeps the datum from being sent is only noted, and the JSON is then made from it.
 */
final class ExactOutput extends DatumBuffer implements AutoCloseable {
    final LearnedClasses learned;

    /** None if the body is to have every property. */
    final @Nullable Projection projection;

    /** Whether that has left a property out of this body. */
    boolean isProjected;

    /** The least that the JSON is longer than the datum, but for the lengths of very long strings. */
    long saved;

    long items;
    int leaves;
    long leafBytes;

    /** Where the first leaf stands. */
    @Nullable
    String firstLeaf;

    /** Why the datum cannot be sent, if it cannot. */
    @Nullable
    JsonReason obstacle;

    boolean hasNewClass;
    boolean hasSingleUse;

    /** Whether the walk has been ended because the heap cannot spare its memory. */
    boolean abandoned;

    private final ObjectMapper mapper;
    private final int maxDepth;
    private final boolean dispensable;
    private @Nullable LeafGenerator generator;

    /** The value that each open object or array stands for, and in a map the key of its current entry. */
    private Object[] owners = new Object[8];

    private @Nullable String[] keys = new String[8];
    private int depth;
    private int deepest;

    /** {@code dispensable} says that Jackson's own JSON is at hand. */
    ExactOutput(
            ObjectMapper mapper,
            ExactSchema schema,
            @Nullable Projection projection,
            LearnedClasses learned,
            int capacity,
            Limits limits,
            Room room,
            boolean dispensable) {
        super(schema.shape(), capacity, limits, room);
        this.mapper = mapper;
        this.projection = projection;
        this.learned = learned;
        this.maxDepth = limits.maxDepth();
        this.dispensable = dispensable;
    }

    /** Only a leaf can hold what cannot be read again. With none, a second walk is the lesser evil. */
    @Override
    void overdrawn() {
        if (dispensable || firstLeaf == null) {
            abandoned = true;
            throw JsonReason.MEMORY.exception();
        }
    }

    /** Begins an object or an array. */
    void enter(int branch, Object owner) {
        int level = depth;
        if (level >= deepest) {
            deepen();
        }
        owners[level] = owner;
        depth = level + 1;
        writeInt(branch);
    }

    private void deepen() {
        requireNesting(1);
        if (++deepest > maxDepth) {
            obstacle = JsonReason.PAST_LIMIT;
        }
        if (deepest > owners.length) {
            owners = Arrays.copyOf(owners, 2 * deepest);
            keys = Arrays.copyOf(keys, 2 * deepest);
        }
    }

    /** Throws as Jackson's generator does if this many more levels are too many for it. */
    void requireNesting(int levels) {
        mapper.tokenStreamFactory().streamWriteConstraints().validateNestingDepth(depth + levels);
    }

    void leave() {
        depth--;
    }

    /** Begins an array or a map, with the size that it claims. */
    void beginItems(int branch, Object owner, int count) {
        enter(branch, owner);
        beginItems(count);
    }

    /** Writes a whole array or map that has no items. */
    void writeEmpty(int branch) {
        if (depth >= deepest) {
            deepen();
        }
        writeInt(branch);
        writeInt(0);
    }

    /** Is called before each item of a collection that another thread may be changing. Returns how many have been announced. */
    int announce(int announced, int written) {
        if (written < announced) {
            return announced;
        }
        writeInt(1);
        return announced + 1;
    }

    void writeKey(String key) {
        keys[depth - 1] = key;
        writeString(key);
        // Two quotes and a colon, against a length.
        saved++;
    }

    /** Begins a map whose size is not known. Each of its entries is a block of its own. */
    void beginEntries(int branch, Object owner) {
        enter(branch, owner);
        keys[depth - 1] = null;
    }

    void beginEntry(String key) {
        writeInt(1);
        writeKey(key);
        items++;
        saved--;
    }

    /** Names the entry at which the walk has failed before its key was written. */
    void failAt(String key) {
        keys[depth - 1] = key;
    }

    void endEntries() {
        endItems(0, 0, true);
    }

    /** Ends an array or a map. Items that were announced and have not come are gaps, which only JSON can leave out. */
    void endItems(int announced, int written, boolean keyed) {
        for (int missing = written; missing < announced; missing++) {
            obstacle = JsonReason.CHANGED;
            if (keyed) {
                writeInt(0);
            }
            writeInt(Union.LEAF);
            writeInt(0);
        }
        writeInt(0);
        items += written;
        // Each item has a union's byte for its comma. The brackets have a count and an end against them.
        saved -= written == 0 ? 0 : written < 64 ? 1 : 4;
        depth--;
    }

    /** The context of this body. Its generator knows where the walk is. */
    SerializationContext context() {
        return generator().context();
    }

    /** Whether Jackson's code has kept something for later leaves, as it does for object ids. One property then depends on another. */
    boolean hasSharedState() {
        return generator != null && generator.hasSharedState();
    }

    private LeafGenerator generator() {
        if (generator == null) {
            generator = LeafGenerator.create(mapper, this);
        }
        return generator;
    }

    /** Has Jackson write a value. All leaves share one generator and one context, as they would in JSON. */
    void writeLeaf(
            @Nullable Object value,
            ValueSerializer<Object> serializer,
            @Nullable TypeSerializer types,
            WriteSite site) {
        firstLeaf = firstLeaf == null ? site.label : firstLeaf;
        leaves++;
        saved -= 4;
        generator().write(value, serializer, types, site.named);
    }

    /** The value whose part is being written, if there is one. */
    @Nullable
    Object owner() {
        return depth == 0 ? null : owners[depth - 1];
    }

    /**
     * Returns where the walk is, outermost first. It works that out from the datum, which takes about as long as making the JSON.
     *
     * @param atValue whether the name of the next value counts as written
     */
    List<Position> path(boolean atValue) {
        List<Position> path = new ArrayList<>();
        for (JsonTranscoder.Level level : levels(depth)) {
            int at = path.size();
            boolean next = atValue && at == depth - 1;
            String name =
                    level.shape() instanceof Shape.Entries ? keys[at] : next ? level.nextName() : level.lastName();
            path.add(new Position(level.shape(), owners[at], name, level.values()));
        }
        return path;
    }

    /** Counts values that the last leaf has written beside its own. {@code name} is that of the last, if they have names. */
    void addValues(int count, @Nullable String name) {
        if (depth > 0) {
            levels(depth).get(depth - 1).addValues(count, name);
        }
    }

    /** Where the walk has thrown. */
    List<Position> failedAt() {
        return generator != null && generator.isWriting() ? generator.around() : path(true);
    }

    /**
     * An open object or array.
     *
     * @param name that of its current property
     * @param values how many of its values have begun
     */
    record Position(Shape shape, Object owner, @Nullable String name, int values) {}

    @Override
    public void close() {
        if (generator != null) {
            generator.release();
        }
    }
}
