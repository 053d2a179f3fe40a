package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import io.micrometer.observation.transport.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.SerializedString;

/** A union. It is read bare or wrapped in either form; where both readings fit, the form's own wins. */
final class UnionMapping implements JsonMapping {

    private static final int NONE = -1;

    private final UnionBinding binding;
    private final JsonMapping[] branches;
    private final SerializedString[] names;
    private final Map<String, Integer> byName = new HashMap<>();
    private final int[] objects;
    private final int footprint;

    /** For each branch, whether plain JSON has to wrap it. */
    private final boolean[] wrapped;

    /** Whether a bare "NaN" would be taken for another branch's string. */
    private final boolean wrapsNonFinite;

    /** Whether plain JSON ever wraps a branch. */
    private final boolean wrapsAny;

    UnionMapping(UnionBinding binding, List<JsonMapping> mappings) {
        this.binding = binding;
        this.footprint =
                binding.branches().stream().mapToInt(Footprint::of).max().orElse(0);
        this.branches = mappings.toArray(JsonMapping[]::new);
        this.names = binding.branches().stream()
                .map(branch -> new SerializedString(branch.schema().getFullName()))
                .toArray(SerializedString[]::new);
        this.objects = IntStream.range(0, branches.length)
                .filter(i -> branches[i] instanceof ObjectMapping)
                .toArray();
        this.wrapped = JsonUnions.wrappedInPlain(binding);
        this.wrapsNonFinite = mappings.stream().anyMatch(branch -> branch.kind(JsonForm.PLAIN) == Kind.STRING)
                && (binding.schema().getIndexNamed("float") != null
                        || binding.schema().getIndexNamed("double") != null);
        this.wrapsAny = wrapsNonFinite || IntStream.range(0, wrapped.length).anyMatch(i -> wrapped[i]);
        for (int i = 0; i < branches.length; i++) {
            Schema schema = binding.branches().get(i).schema();
            byName.merge(schema.getName(), i, (first, second) -> NONE);
            for (String alias : Matching.isNamed(schema) ? schema.getAliases() : Set.<String>of()) {
                byName.putIfAbsent(alias, i);
            }
        }
        for (int i = 0; i < branches.length; i++) {
            byName.put(names[i].getValue(), i);
        }
    }

    @Override
    public @Nullable Object read(JsonCursor in, int depth) {
        JsonToken token = in.token();
        if (token == JsonToken.VALUE_NULL && binding.nullBranch() >= 0) {
            return null;
        }
        in.allocate(footprint);
        if (token == JsonToken.START_OBJECT) {
            return readObject(in, depth);
        }
        return branches[binding.isOptional() ? 1 - binding.nullBranch() : bareBranch(in)].read(in, depth);
    }

    /** Finds the one branch that takes a scalar or an array: of the token's own kind if any is, else of another. */
    private int bareBranch(JsonCursor in) {
        JsonToken token = in.token();
        String text = token.isStructStart() ? "" : in.text();
        for (boolean ownKind : new boolean[] {true, false}) {
            int found = NONE;
            for (int i = 0; i < branches.length; i++) {
                if ((branches[i].kind(in.form) == Kind.of(token)) == ownKind
                        && branches[i].admits(token, text, in.form)) {
                    if (found != NONE) {
                        throw ambiguous(found, i, JsonCursor.describe(token, text));
                    }
                    found = i;
                }
            }
            if (found != NONE) {
                return found;
            }
        }
        int[] sameKind = IntStream.range(0, branches.length)
                .filter(i -> branches[i].kind(in.form) == Kind.of(token))
                .toArray();
        if (sameKind.length == 1) {
            // The branch has better words for what is wrong, or as an enum has a default.
            return sameKind[0];
        }
        throw in.unexpected(binding.describe());
    }

    private @Nullable Object readObject(JsonCursor in, int depth) {
        String first = in.next() == JsonToken.PROPERTY_NAME ? in.text() : null;
        int named = first == null ? NONE : byName.getOrDefault(first, NONE);
        boolean isMember = false;
        for (int object : objects) {
            isMember |= first != null && ((ObjectMapping) branches[object]).takes(first);
        }
        if (named != NONE && !isMember) {
            return readWrapped(in, named, depth);
        }
        if (objects.length == 0) {
            throw Fault.malformed(
                    binding.describe(), first == null ? "an empty object" : "an object with " + Excerpt.quoted(first));
        }
        if (named == NONE && objects.length == 1 && (isMember || first == null)) {
            return ((ObjectMapping) branches[objects[0]]).readMembers(in, depth);
        }
        JsonTape tape = in.tapeObject(depth);
        int start = in.objectStart();
        boolean single = first != null && tape.token(tape.after(start + 2)) == JsonToken.END_OBJECT;
        if (single && named != NONE && isWrapper(tape, start, named, in.form)) {
            return readWrapped(in, named, depth);
        }
        if (single
                && first != null
                && !isMember
                && tape.token(start + 2) == JsonToken.START_OBJECT
                && looksLikeType(first, in.form)) {
            // Taken for an unknown field, a misspelt wrapper would leave a record of defaults.
            throw Fault.malformed(binding.describe(), "a value wrapped as " + Excerpt.quoted(first));
        }
        return ((ObjectMapping) branches[bareObject(tape, start, in.form)]).readMembers(in, depth);
    }

    private static boolean looksLikeType(String name, JsonForm form) {
        return form == JsonForm.AVRO
                || name.contains(".")
                || (!name.isEmpty() && Character.isUpperCase(name.charAt(0)));
    }

    /** Decides for an object whose only member names a branch, and could also belong to a map or a record. */
    private boolean isWrapper(JsonTape tape, int start, int named, JsonForm form) {
        JsonMapping branch = branches[named];
        int value = start + 2;
        boolean fitsWrapped =
                branch.admits(tape.token(value), tape.text(value), form) && branch.score(tape, value, form) >= 0;
        if (fitsWrapped && (form == JsonForm.AVRO || wrapsAny)) {
            return true;
        }
        String name = tape.text(start + 1);
        return Arrays.stream(objects)
                .noneMatch(i -> ((ObjectMapping) branches[i]).takes(name) && branches[i].score(tape, start, form) >= 0);
    }

    private int bareObject(JsonTape tape, int start, JsonForm form) {
        if (objects.length == 1) {
            return objects[0];
        }
        int best = NONE;
        int rival = NONE;
        int bestScore = -1;
        int map = NONE;
        for (int object : objects) {
            int score = branches[object].score(tape, start, form);
            if (score >= 0 && branches[object] instanceof MapMapping) {
                map = object;
            } else if (score > bestScore) {
                best = object;
                rival = NONE;
                bestScore = score;
            } else if (score >= 0 && score == bestScore) {
                rival = object;
            }
        }
        if (best == NONE && map == NONE) {
            throw Fault.malformed(binding.describe(), "an object that fits none of them")
                    .hint("To learn why, wrap it: " + wrapper(objects[0]) + ".");
        }
        if (best != NONE && (rival != NONE || map != NONE)) {
            throw ambiguous(best, rival == NONE ? map : rival, "an object");
        }
        return best == NONE ? map : best;
    }

    private @Nullable Object readWrapped(JsonCursor in, int branch, int depth) {
        in.next();
        Object value = branches[branch].read(in, depth);
        if (in.next() != JsonToken.END_OBJECT) {
            throw Fault.malformed("one member in a union's wrapper", "a second");
        }
        return value;
    }

    private Fault ambiguous(int first, int second, String found) {
        return Fault.malformed(
                "a value that names its branch, as " + wrapper(first) + " or " + wrapper(second) + ",",
                found + ", which fits both");
    }

    private String wrapper(int branch) {
        return "{\"" + Excerpt.name(names[branch].getValue()) + "\": ...}";
    }

    @Override
    public boolean admits(JsonToken token, String text, JsonForm form) {
        return token == JsonToken.START_OBJECT
                || Arrays.stream(branches).anyMatch(branch -> branch.admits(token, text, form));
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        int branch = binding.branchOf(value);
        if (value == null) {
            out.generator().writeNull();
        } else if (out.form() == JsonForm.AVRO || (wrapsAny && needsWrapper(branch, value))) {
            out.generator().writeStartObject();
            out.generator().writeName(names[branch]);
            branches[branch].write(value, out, depth);
            out.generator().writeEndObject();
        } else {
            branches[branch].write(value, out, depth);
        }
    }

    private boolean needsWrapper(int branch, Object value) {
        if (wrapped[branch]) {
            return true;
        }
        if (value instanceof Float || value instanceof Double) {
            return wrapsNonFinite && !Double.isFinite(((Number) value).doubleValue());
        }
        // Bare, an object that looks like a wrapper would be read as one.
        return branches[branch] instanceof ObjectMapping object
                && byName.getOrDefault(object.soleName(value), NONE) != NONE;
    }

    @Override
    public Kind kind(JsonForm form) {
        return Kind.OTHER;
    }
}
