package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadCapability;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.util.JacksonFeatureSet;
import tools.jackson.core.util.JsonParserDelegate;

/**
 * The parser of the context while compiled code reads. Null providers, instantiators and the like get that context, and few ask it for the
 * parser. For one that does, Jackson reads the whole body, with a true parser.
 *
 * <p>Every method fails, since there is no delegate. Those that say where the parser is also note that, as the caller may catch the failure.
 */
final class NoParser extends JsonParserDelegate {
    private boolean used;

    @SuppressWarnings("NullAway")
    NoParser() {
        super(null);
    }

    void requireUnused() {
        if (used) {
            throw refusal();
        }
    }

    private JsonReason.StaysJson refusal() {
        used = true;
        return JsonReason.CONTEXT.exception();
    }

    /** The context asks this as it is given the parser. Those of JSON are the defaults. */
    @Override
    public JacksonFeatureSet<StreamReadCapability> streamReadCapabilities() {
        return DEFAULT_READ_CAPABILITIES;
    }

    @Override
    public JsonToken currentToken() {
        throw refusal();
    }

    @Override
    public int currentTokenId() {
        throw refusal();
    }

    @Override
    public boolean hasCurrentToken() {
        throw refusal();
    }

    @Override
    public boolean hasToken(JsonToken token) {
        throw refusal();
    }

    @Override
    public boolean hasTokenId(int id) {
        throw refusal();
    }

    @Override
    public String currentName() {
        throw refusal();
    }

    @Override
    public Object currentValue() {
        throw refusal();
    }

    @Override
    public TokenStreamContext streamReadContext() {
        throw refusal();
    }

    @Override
    public TokenStreamLocation currentLocation() {
        throw refusal();
    }

    @Override
    public TokenStreamLocation currentTokenLocation() {
        throw refusal();
    }
}
