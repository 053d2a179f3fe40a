package dev.avrohttp.internal.exact.jackson;

import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.type.ResolvedType;
import tools.jackson.core.type.TypeReference;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationContext;

/**
 * Parses one part of a body. It notes a deserializer that asks where it is, as one that goes by the property's name does. That gets a wrong
 * answer, so its result is dropped and Jackson reads the whole body.
 */
final class LeafParser extends JsonParserDelegate {
    private final int brackets;
    private final DeserializationContext context;
    boolean looked;

    /** Whether its result may even depend on properties that its bean passes over. */
    boolean strayed;

    LeafParser(JsonParser parser, int brackets, DeserializationContext context) {
        super(parser);
        this.brackets = brackets;
        this.context = context;
    }

    private int level() {
        return delegate.streamReadContext().getNestingDepth() - brackets;
    }

    @Override
    public TokenStreamContext streamReadContext() {
        looked = true;
        return super.streamReadContext();
    }

    @Override
    public String currentName() {
        looked |= level() <= (isExpectedStartObjectToken() || isExpectedStartArrayToken() ? 1 : 0);
        return super.currentName();
    }

    @Override
    public Object currentValue() {
        looked |= level() <= 0;
        return super.currentValue();
    }

    @Override
    public TokenStreamLocation currentLocation() {
        strayed = true;
        return super.currentLocation();
    }

    @Override
    public TokenStreamLocation currentTokenLocation() {
        strayed = true;
        return super.currentTokenLocation();
    }

    @Override
    public long currentTokenCount() {
        strayed = true;
        return super.currentTokenCount();
    }

    @Override
    public Object streamReadInputSource() {
        strayed = true;
        return super.streamReadInputSource();
    }

    @Override
    public <T> T readValueAs(Class<T> type) {
        return context.readValue(this, type);
    }

    @Override
    public <T> T readValueAs(TypeReference<T> type) {
        return context.readValue(this, type);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> T readValueAs(ResolvedType type) {
        return context.readValue(this, type);
    }
}
