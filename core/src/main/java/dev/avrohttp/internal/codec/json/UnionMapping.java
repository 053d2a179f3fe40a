package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import io.micrometer.observation.transport.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.SerializedString;

/** A union. It is read bare or wrapped in either form; where both readings fit, the form's own wins. */
final class UnionMapping implements JsonMapping {

    static final int NONE = -1;

    /** A union with more records than this has an index of them. */
    private static final int FEW = 8;

    private final UnionBinding binding;
    private final JsonMapping[] branches;
    private final SerializedString[] names;
    private final Map<String, Integer> byName = new HashMap<>();
    private final int[] objects;
    private final int map;
    private final BareValueBranches bare;
    private final Map<String, Integer> fieldNames;
    private volatile @Nullable ObjectBranchIndex index;
    private final int footprint;

    /** For each branch, whether plain JSON has to wrap it. */
    private final boolean[] wrapped;

    /** Whether a bare "NaN" would be taken for another branch's string. */
    private final boolean wrapsNonFinite;

    /** Whether plain JSON ever wraps a branch. */
    private final boolean wrapsAny;

    UnionMapping(UnionBinding binding, List<JsonMapping> mappings, MappingFactory factory) {
        this.binding = binding;
        this.footprint =
                binding.branches().stream().mapToInt(Footprint::of).max().orElse(0);
        this.branches = mappings.toArray(JsonMapping[]::new);
        this.names = binding.branches().stream()
                .map(branch -> factory.name(branch.schema()))
                .toArray(SerializedString[]::new);
        this.objects = IntStream.range(0, branches.length)
                .filter(i -> branches[i] instanceof ObjectMapping)
                .toArray();
        this.map = Arrays.stream(objects)
                .filter(i -> binding.branches().get(i).schema().getType() == Schema.Type.MAP)
                .findFirst()
                .orElse(NONE);
        this.bare = new BareValueBranches(this, binding, branches);
        this.fieldNames = factory.fieldNames();
        this.wrapped = factory.wrappedInPlain(binding);
        this.wrapsNonFinite = mappings.stream().anyMatch(branch -> branch.kind(JsonForm.PLAIN) == Kind.STRING)
                && (binding.schema().getIndexNamed("float") != null
                        || binding.schema().getIndexNamed("double") != null);
        this.wrapsAny = wrapsNonFinite
                || (!binding.isOptional()
                        && mappings.stream()
                                .anyMatch(branch ->
                                        branch instanceof ScalarMapping scalar && scalar.mayBeOutsideItsType()))
                || IntStream.range(0, wrapped.length).anyMatch(i -> wrapped[i]);
        for (int i = 0; i < branches.length; i++) {
            Schema schema = binding.branches().get(i).schema();
            byName.merge(schema.getName(), i, (first, second) -> NONE);
            for (String alias : factory.aliases(schema)) {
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
        return branches[binding.isOptional() ? 1 - binding.nullBranch() : bare.choose(in)].read(in, depth);
    }

    private @Nullable Object readObject(JsonCursor in, int depth) {
        String first = in.next() == JsonToken.PROPERTY_NAME ? in.text() : null;
        int named = first == null ? NONE : byName.getOrDefault(first, NONE);
        if (named != NONE && !isMember(in, first)) {
            return readWrapped(in, named, depth);
        }
        if (objects.length == 0) {
            throw Fault.malformed(
                    binding.describe(), first == null ? "an empty object" : "an object with " + Excerpt.quoted(first));
        }
        if (named == NONE && objects.length == 1 && (first == null || isMember(in, first))) {
            return ((ObjectMapping) branches[objects[0]]).readMembers(in, depth);
        }
        JsonTape tape = in.tapeObject(depth);
        int start = in.objectStart();
        boolean single = first != null && tape.token(tape.after(start + 2)) == JsonToken.END_OBJECT;
        if (single && named != NONE && isWrapper(in, tape, start, named)) {
            return readWrapped(in, named, depth);
        }
        if (single
                && first != null
                && tape.token(start + 2) == JsonToken.START_OBJECT
                && looksLikeType(first, in.form)
                && !isMemberOf(candidates(in, tape, start), first)
                && !isMember(in, first)) {
            // Taken for an unknown field, a misspelt wrapper would leave a record of defaults.
            throw Fault.malformed(binding.describe(), "a value wrapped as " + Excerpt.quoted(first));
        }
        return ((ObjectMapping) branches[bareObject(in, tape, start)]).readMembers(in, depth);
    }

    /** Whether a map or a record of this union would take a member of this name. */
    private boolean isMember(JsonCursor in, @Nullable String name) {
        if (name == null || (objects.length > FEW && map == NONE && !fieldNames.containsKey(LooseNames.fold(name)))) {
            return false;
        }
        if (map != NONE) {
            return true;
        }
        in.chargeSearch(objects.length);
        return isMemberOf(objects, name);
    }

    private boolean isMemberOf(int[] candidates, String name) {
        for (int object : candidates) {
            if (((ObjectMapping) branches[object]).takes(name)) {
                return true;
            }
        }
        return false;
    }

    /** The maps and records that the object on the tape could be. */
    private int[] candidates(JsonCursor in, JsonTape tape, int start) {
        if (objects.length <= FEW) {
            return objects;
        }
        ObjectBranchIndex built = index;
        if (built == null) {
            built = new ObjectBranchIndex(branches, objects);
            index = built;
        }
        int[] candidates = built.candidates(tape, start);
        in.chargeSearch(candidates.length);
        return candidates;
    }

    private static boolean looksLikeType(String name, JsonForm form) {
        return form == JsonForm.AVRO
                || name.contains(".")
                || (!name.isEmpty() && Character.isUpperCase(name.charAt(0)));
    }

    /** Decides for an object whose only member names a branch, and could also belong to a map or a record. */
    private boolean isWrapper(JsonCursor in, JsonTape tape, int start, int named) {
        JsonForm form = in.form;
        JsonMapping branch = branches[named];
        int value = start + 2;
        boolean fitsWrapped =
                branch.admits(tape.token(value), tape.text(value), form) && branch.score(tape, value, form) >= 0;
        if (fitsWrapped && (form == JsonForm.AVRO || wrapsAny)) {
            return true;
        }
        String name = tape.text(start + 1);
        return Arrays.stream(candidates(in, tape, start))
                .noneMatch(i -> ((ObjectMapping) branches[i]).takes(name) && branches[i].score(tape, start, form) >= 0);
    }

    private int bareObject(JsonCursor in, JsonTape tape, int start) {
        if (objects.length == 1) {
            return objects[0];
        }
        int best = NONE;
        int rival = NONE;
        int bestScore = -1;
        int asMap = NONE;
        for (int object : candidates(in, tape, start)) {
            int score = branches[object].score(tape, start, in.form);
            if (score >= 0 && object == map) {
                asMap = object;
            } else if (score > bestScore) {
                best = object;
                rival = NONE;
                bestScore = score;
            } else if (score >= 0 && score == bestScore) {
                rival = object;
            }
        }
        if (best == NONE && asMap == NONE) {
            throw Fault.malformed(binding.describe(), "an object that fits none of them")
                    .hint("To learn why, wrap it: " + wrapper(objects[0]) + ".");
        }
        if (best != NONE && (rival != NONE || asMap != NONE)) {
            throw ambiguous(best, rival == NONE ? asMap : rival, "an object");
        }
        return best == NONE ? asMap : best;
    }

    private @Nullable Object readWrapped(JsonCursor in, int branch, int depth) {
        in.next();
        Object value = branches[branch].read(in, depth);
        if (in.next() != JsonToken.END_OBJECT) {
            throw Fault.malformed("one member in a union's wrapper", "a second");
        }
        return value;
    }

    Fault ambiguous(int first, int second, String found) {
        return Fault.malformed("a value that fits only one branch of the union", found + ", which fits two")
                .hint("Name the branch: " + wrapper(first) + " or " + wrapper(second) + ".");
    }

    private String wrapper(int branch) {
        return "{\"" + Excerpt.name(names[branch].getValue()) + "\": ...}";
    }

    @Override
    public boolean admits(JsonToken token, String text, JsonForm form) {
        return token == JsonToken.START_OBJECT || bare.admits(token, text, form);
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
        if (wrapped[branch] || (branches[branch] instanceof ScalarMapping scalar && scalar.isOutsideItsType(value))) {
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
