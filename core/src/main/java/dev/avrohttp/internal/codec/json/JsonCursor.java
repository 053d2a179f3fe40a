package dev.avrohttp.internal.codec.json;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.SerializableString;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;

/** The tokens of a body, from the parser or from a tape, with count kept against the limits. */
final class JsonCursor {

    /** Trying this many branches of a union for a value costs nothing. Each further one counts against the limits. */
    static final int FREE_SEARCH = 256;

    final JsonForm form;
    final JsonOptions options;

    /** False for a schema that is known only by its id. */
    boolean knowsDefaults = true;

    private final JsonParser parser;
    private final Limits limits;
    private final MemoryAccount account;
    private final boolean mayHaveHalves;
    private JsonToken token;
    private @Nullable JsonTape tape;
    private int place;
    private long itemsLeft;
    private long weightLeft;

    /** The parser must be on the first token of the value. */
    JsonCursor(JsonParser parser, JsonForm form, JsonOptions options, @Nullable Bytes body, MemoryAccount account) {
        this.account = account;

        // In valid UTF-8, only an escape can make one.
        this.mayHaveHalves = body == null || TextChecks.contains(body, '\\');
        this.parser = parser;
        this.form = form;
        this.options = options;
        this.limits = options.limits();
        this.token = present(parser.currentToken());
        this.itemsLeft = limits.maxItems();
        this.weightLeft = limits.maxWeight(body == null ? 0 : body.length());
    }

    private static JsonToken present(@Nullable JsonToken token) {
        if (token == null) {
            throw Fault.cutShort("a JSON value");
        }
        return token;
    }

    JsonToken token() {
        return token;
    }

    JsonToken next() {
        if (tape != null) {
            if (++place < tape.size()) {
                token = tape.token(place);
                return token;
            }
            tape = null;
        }
        token = present(parser.nextToken());
        return token;
    }

    /** Moves on, and returns whether to this name. The parser compares bytes, and makes no string. */
    boolean nextIs(SerializableString name) {
        if (tape != null) {
            return next() == JsonToken.PROPERTY_NAME && text().equals(name.getValue());
        }
        if (parser.nextName(name)) {
            token = JsonToken.PROPERTY_NAME;
            return true;
        }
        token = present(parser.currentToken());
        return false;
    }

    /** The same as {@link #text}, for one that becomes part of a value. */
    String keptText() {
        String text = text();
        account.chargeArray(TextChecks.isLatin1(text) ? text.length() : 2L * text.length());
        return text;
    }

    /** The text of a name or a scalar. */
    String text() {
        return tape == null ? parser.getString() : tape.text(place);
    }

    /** The same, with half of a surrogate pair refused. */
    String wholeText() {
        return mayHaveHalves ? TextChecks.requireWhole(text()) : text();
    }

    /** The parser, if the token is its own, for reading a number without its text. */
    @Nullable
    JsonParser live() {
        return tape == null ? parser : null;
    }

    /** Puts the object that the cursor has just entered on a tape, if it is not on one. It starts at {@link #objectStart}. */
    JsonTape tapeObject(int depth) {
        if (tape != null) {
            return tape;
        }
        JsonTape recorded = new JsonTape();
        long items = itemsLeft;
        // A wrapper adds a level of JSON to each level of the value. The values are counted when they are read.
        recordMembers(recorded, recorded.add(JsonToken.START_OBJECT, ""), 2 * depth + 1);
        itemsLeft = items;
        tape = recorded;
        place = 1;
        token = recorded.token(1);
        return recorded;
    }

    int objectStart() {
        return place - 1;
    }

    private void recordMembers(JsonTape recorded, int start, int depth) {
        for (; !token.isStructEnd(); next()) {
            if (token == JsonToken.PROPERTY_NAME) {
                recorded.add(token, text());
                next();
            }
            countItem();
            allocate(JsonTape.TOKEN_FOOTPRINT);
            int at = recorded.add(token, token.isStructStart() ? "" : text());
            if (token.isStructStart()) {
                next();
                recordMembers(recorded, at, descend(depth));
            }
        }
        recorded.close(start, token);
    }

    /** Passes over a value that no field takes. The limits hold in it, and so does the rule against repeated keys. */
    void skip(int depth) {
        if (!token.isStructStart()) {
            return;
        }
        int inner = descend(depth);
        Set<String> keys = token == JsonToken.START_OBJECT ? new HashSet<>() : null;
        while (!next().isStructEnd()) {
            if (keys != null) {
                allocate(Footprint.MAP_ENTRY + Footprint.STRING);
                if (!keys.add(text())) {
                    throw MapBinding.repeated(text());
                }
                next();
            }
            countItem();
            skip(inner);
        }
    }

    void countItem() {
        if (--itemsLeft < 0) {
            throw limits.tooManyItems();
        }
    }

    void allocate(long bytes) {
        account.charge(bytes);
    }

    void charge(int weight) {
        weightLeft -= weight;
        if (weightLeft < 0) {
            throw limits.tooHeavy();
        }
    }

    void chargeSearch(int branches) {
        if (branches > FREE_SEARCH) {
            account.beforeSlowWork();
            weightLeft -= branches - FREE_SEARCH;
            if (weightLeft < 0) {
                throw Fault.stating(
                                Reason.TOO_LARGE,
                                "Too many values have to be tried against the " + branches
                                        + " branches of the union at {path}.")
                        .hint("Wrap each value in the name of its branch, as in {\"example.Card\": ...}.");
            }
        }
    }

    int descend(int depth) {
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        return depth - 1;
    }

    /** The current token as a fault. */
    Fault unexpected(String expected) {
        return Fault.malformed(expected, describe(token, token.isStructStart() ? "" : text()));
    }

    static String describe(JsonToken token, String text) {
        return switch (token) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "an array";
            case VALUE_STRING -> Excerpt.quoted(text);
            default -> Excerpt.of(text, 32);
        };
    }

    /** Words the parser's complaint. A failure of the stream underneath is not the body's fault, and goes on as it is. */
    static Fault fault(RuntimeException ex) {
        if (ex instanceof Fault fault) {
            return fault;
        }
        if (!(ex instanceof JacksonException jackson) || ex instanceof JacksonIOException) {
            throw ex;
        }
        TokenStreamLocation where = jackson.getLocation();
        String complaint = String.valueOf(jackson.getOriginalMessage())
                .split(" \\(start marker| \\(for \\w+ starting|: was expecting \\(", 2)[0];
        return Fault.malformed(
                "valid JSON",
                "a syntax error"
                        + (where == null || where.getLineNr() < 1
                                ? ""
                                : " in line " + where.getLineNr() + ", column " + where.getColumnNr())
                        + " (" + Excerpt.of(complaint, 120) + ")");
    }
}
