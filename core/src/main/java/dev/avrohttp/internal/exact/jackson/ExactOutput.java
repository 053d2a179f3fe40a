package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.SerializationContextExt;

/** One body that is being written in the exact form. Its leaves share one generator and one context, as they would in JSON. */
final class ExactOutput extends BinaryOutput implements AutoCloseable {
    /** The levels of nesting, and the items, that are left. */
    int depth;

    long items;

    /** About how many bytes JSON would have spent on names and punctuation. */
    long saved;

    /** Whether a value had a class that the schema lacks and can learn. The bytes are then of no use. */
    boolean outgrown;

    int leaves;
    long leafBytes;

    /** Where the first leaf stands. */
    @Nullable
    String firstLeaf;

    private final ObjectMapper mapper;
    private @Nullable SerializationContextExt context;
    private @Nullable LeafGenerator generator;

    ExactOutput(ObjectMapper mapper, int capacity, Limits limits, MemoryAccount account) {
        super(capacity, limits, account);
        this.mapper = mapper;
        this.depth = limits.maxDepth();
        this.items = limits.maxItems();
    }

    /** Enters an object or an array. The caller adds the level back. */
    void enter(int count) {
        items -= count;
        if (--depth < 0 || items < 0) {
            throw JsonReason.PAST_LIMIT.exception();
        }
    }

    SerializationContextExt context() {
        if (context == null) {
            context = mapper._serializationContext();
        }
        return context;
    }

    void writeLeaf(
            @Nullable Object value, ValueSerializer<Object> serializer, @Nullable TypeSerializer types, String place) {
        if (generator == null) {
            ByteOutput text = new ByteOutput(256, account());
            generator = new LeafGenerator(mapper.tokenStreamFactory().createGenerator(context(), text), text);
            // This tells the context its generator. Each leaf is then a further item of one array.
            context().serializeValue(generator.writeStartArray(), null);
            generator.flush();
            firstLeaf = place;
        }
        generator.text.truncate(0);
        if (types == null) {
            serializer.serialize(value, generator, context());
        } else {
            serializer.serializeWithType(value, generator, context(), types);
        }
        generator.flush();
        TokenStreamContext level = generator.delegate().streamWriteContext();
        Bytes text = generator.text.bytes();
        if (generator.looked
                || level.getNestingDepth() != 1
                || level.getEntryCount() != ++leaves + 1
                || !text.startsWith(',')) {
            throw JsonReason.CONTEXT.exception();
        }
        writeInt(text.length() - 1);
        write(text.array(), 1, text.length() - 1);
        leafBytes += text.length();
    }

    @Override
    public void close() {
        if (generator != null) {
            generator.close();
        }
    }

    /** Notes a serializer that asks where it is, as one that masks by the property's name does. In a leaf it gets a wrong answer. */
    private static final class LeafGenerator extends JsonGeneratorDelegate {
        final ByteOutput text;
        boolean looked;

        LeafGenerator(JsonGenerator generator, ByteOutput text) {
            super(generator, false);
            this.text = text;
        }

        @Override
        public TokenStreamContext streamWriteContext() {
            looked = true;
            return super.streamWriteContext();
        }

        @Override
        public Object currentValue() {
            looked |= delegate.streamWriteContext().getNestingDepth() <= 1;
            return super.currentValue();
        }

        @Override
        public Object streamWriteOutputTarget() {
            looked = true;
            return super.streamWriteOutputTarget();
        }
    }
}
