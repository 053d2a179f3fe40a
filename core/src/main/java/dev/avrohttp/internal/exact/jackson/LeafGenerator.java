package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.json.JsonWriteContext;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.SerializationContextExt;

/**
 * The generator that serializers and converters get. It writes only leaves, each as the next value of one object or one array. Asked where it
 * is, it answers as the generator of the whole body would, so a serializer that masks by a property's name or by its owner does mask.
 */
final class LeafGenerator extends JsonGeneratorDelegate {
    private static final String NO_NAME = "";

    private final ExactOutput out;
    private final LeafText text;
    private final SerializationContextExt context;
    private boolean inObject;
    private boolean writing;
    private int valuesBefore;

    /** Where the current leaf stands, once that has been asked. */
    private @Nullable List<ExactOutput.Position> around;

    private LeafGenerator(JsonGenerator generator, SerializationContextExt context, ExactOutput out, LeafText text) {
        super(generator, false);
        this.context = context;
        this.out = out;
        this.text = text;
    }

    static LeafGenerator create(ObjectMapper mapper, ExactOutput out) {
        SerializationContextExt context = mapper._serializationContext();
        LeafText text = new LeafText(out);
        LeafGenerator generator =
                new LeafGenerator(mapper.tokenStreamFactory().createGenerator(context, text), context, out, text);
        text.beforeLeaving(generator::around);
        generator.writeStartArray();
        // This tells the context its generator. After the null, every item has a comma before it.
        context.serializeValue(generator, null);
        return generator;
    }

    SerializationContextExt context() {
        return context;
    }

    /** A Jackson that keeps its state under other names is taken to have some. */
    @SuppressWarnings("ReferenceEquality")
    boolean hasSharedState() {
        try {
            return !JacksonInternals.lacks(context, "_seenObjectIds")
                    || JacksonInternals.get(context, "_attributes")
                            != context.getConfig().getAttributes();
        } catch (RuntimeException | LinkageError unknownJackson) {
            return true;
        }
    }

    /** {@code named} says whether the value is a property or a map's entry. */
    void write(
            @Nullable Object value, ValueSerializer<Object> serializer, @Nullable TypeSerializer types, boolean named) {
        moveTo(named);
        TokenStreamContext level = delegate.streamWriteContext();
        valuesBefore = level.getEntryCount();
        around = null;
        writing = true;
        text.begin(named ? ':' : ',');
        if (types == null) {
            serializer.serialize(value, this, context);
        } else {
            serializer.serializeWithType(value, this, context, types);
        }
        if (named && level.getEntryCount() == valuesBefore) {
            // A name has no value. The generator refuses that as it is given the next name.
            delegate.writeName(NO_NAME);
        }
        delegate.flush();
        writing = false;
        text.end();
        int further = level.getEntryCount() - valuesBefore - 1;
        if (further > 0) {
            out.addValues(further, level.currentName());
        }
    }

    private void moveTo(boolean named) {
        if (named && !inObject) {
            delegate.writeEndArray().writeStartObject();
        } else if (inObject && !named) {
            delegate.writeEndObject().writeStartArray().writeNull();
        }
        inObject = named;
        delegate.assignCurrentValue(out.owner());
        if (named) {
            delegate.writeName(NO_NAME);
        }
        delegate.flush();
    }

    /** Where the current leaf stands, or between two leaves where the walk is. */
    List<ExactOutput.Position> around() {
        if (around == null || !writing) {
            around = out.path(writing);
        }
        return around;
    }

    boolean isWriting() {
        return writing;
    }

    @Override
    public @Nullable Object currentValue() {
        return writing ? super.currentValue() : out.owner();
    }

    /** Such a body costs more than its JSON, so it is sent as that, and its peer stops offering the exact form. */
    @Override
    public TokenStreamContext streamWriteContext() {
        out.obstacle = JsonReason.CONTEXT;
        List<ExactOutput.Position> path = around();
        Snapshot level = new Snapshot(TokenStreamContext.TYPE_ROOT, null, null, null, path.isEmpty() ? 0 : 1);
        for (ExactOutput.Position position : path) {
            int type = position.shape() instanceof Shape.Items
                    ? TokenStreamContext.TYPE_ARRAY
                    : TokenStreamContext.TYPE_OBJECT;
            level = new Snapshot(type, level, position.owner(), position.name(), position.values());
        }
        return writing ? withLeaf(level) : level;
    }

    /** Adds what the serializer has written so far. */
    private Snapshot withLeaf(Snapshot holder) {
        Deque<TokenStreamContext> inner = new ArrayDeque<>();
        TokenStreamContext own = delegate.streamWriteContext();
        for (; own.getNestingDepth() > 1; own = own.getParent()) {
            inner.push(own);
        }
        holder.advance(
                own.getEntryCount() - valuesBefore, NO_NAME.equals(own.currentName()) ? null : own.currentName());
        Snapshot level = holder;
        for (TokenStreamContext opened : inner) {
            int type = opened.inArray() ? TokenStreamContext.TYPE_ARRAY : TokenStreamContext.TYPE_OBJECT;
            level = new Snapshot(type, level, opened.currentValue(), opened.currentName(), opened.getEntryCount());
        }
        return level;
    }

    /** Gives the generator's buffers back. */
    void release() {
        text.abort();
        delegate.close();
    }

    private static final class Snapshot extends JsonWriteContext {
        @SuppressWarnings("NullAway")
        Snapshot(int type, @Nullable Snapshot parent, @Nullable Object value, @Nullable String name, int values) {
            super(type, parent, null, value);
            advance(values, name);
        }

        void advance(int values, @Nullable String name) {
            _index += values;
            _currentName = name == null ? _currentName : name;
        }
    }
}
