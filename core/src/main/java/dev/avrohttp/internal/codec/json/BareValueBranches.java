package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.json.JsonMapping.Kind;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import tools.jackson.core.JsonToken;

/** Chooses a union's branch for a scalar or an array that has no wrapper. */
final class BareValueBranches {
    private static final int NONE = UnionMapping.NONE;

    private final UnionMapping owner;
    private final UnionBinding binding;
    private final JsonMapping[] branches;

    /** The branches that could take a string, and those that could take another value, which no enum does. */
    private final int[] forStrings;

    private final int[] forOthers;

    private final boolean hasDecimal;

    BareValueBranches(UnionMapping owner, UnionBinding binding, JsonMapping[] branches) {
        this.owner = owner;
        this.binding = binding;
        this.branches = branches;
        this.forStrings = IntStream.range(0, branches.length)
                .filter(i -> !(branches[i] instanceof ObjectMapping))
                .toArray();
        this.forOthers = Arrays.stream(forStrings)
                .filter(i -> !takesOnlyStrings(binding.branches().get(i)))
                .toArray();
        this.hasDecimal = binding.branches().stream()
                .anyMatch(branch -> branch instanceof ScalarBinding scalar
                        && scalar.logical() != null
                        && scalar.logical().javaType() == BigDecimal.class);
    }

    private static boolean takesOnlyStrings(Binding branch) {
        return branch instanceof EnumBinding
                || (branch instanceof ScalarBinding scalar
                        && scalar.type() == Schema.Type.FIXED
                        && scalar.logical() == null);
    }

    /** The token's natural type if the union has it; else the one branch that fits, of the token's own kind if any is. */
    int choose(JsonCursor in) {
        JsonToken token = in.token();
        String text = token.isStructStart() ? "" : in.text();
        int natural = natural(token, text, in.form);
        if (natural != NONE) {
            return natural;
        }
        int[] candidates = token == JsonToken.VALUE_STRING ? forStrings : forOthers;
        in.chargeSearch(candidates.length);
        for (boolean ownKind : new boolean[] {true, false}) {
            int found = NONE;
            for (int i : candidates) {
                if ((branches[i].kind(in.form) == Kind.of(token)) == ownKind
                        && branches[i].admits(token, text, in.form)) {
                    if (found != NONE) {
                        throw owner.ambiguous(found, i, JsonCursor.describe(token, text));
                    }
                    found = i;
                }
            }
            if (found != NONE) {
                return found;
            }
        }
        int[] sameKind = Arrays.stream(candidates)
                .filter(i -> branches[i].kind(in.form) == Kind.of(token))
                .toArray();
        if (sameKind.length == 1) {
            // The branch has better words for what is wrong, or as an enum has a default.
            return sameKind[0];
        }
        throw in.unexpected(binding.describe());
    }

    /**
     * A string is a string, an integer is the narrowest integer that holds it, and a fraction is the only type for fractions.
     * A logical type is never natural.
     */
    private int natural(JsonToken token, String text, JsonForm form) {
        if (token == JsonToken.VALUE_STRING) {
            int string = plain("string");
            // The class that a schema names in java-class may refuse the text.
            return string != NONE && branches[string].admits(token, text, form) ? string : NONE;
        }
        if (token == JsonToken.VALUE_NUMBER_INT) {
            for (int integer : new int[] {plain("int"), plain("long")}) {
                if (integer != NONE && branches[integer].admits(token, text, form)) {
                    return integer;
                }
            }
        }
        if (token == JsonToken.VALUE_NUMBER_FLOAT && (plain("float") == NONE || plain("double") == NONE)) {
            return hasDecimal ? NONE : Math.max(plain("float"), plain("double"));
        }
        return NONE;
    }

    private int plain(String type) {
        Integer index = binding.schema().getIndexNamed(type);
        return index != null
                        && binding.branches().get(index) instanceof ScalarBinding scalar
                        && scalar.logical() == null
                ? index
                : NONE;
    }

    /** Where a search would be long, any value is admitted, and reading it decides. */
    boolean admits(JsonToken token, String text, JsonForm form) {
        int[] candidates = token == JsonToken.VALUE_STRING ? forStrings : forOthers;
        return candidates.length > JsonCursor.FREE_SEARCH
                || Arrays.stream(candidates).anyMatch(i -> branches[i].admits(token, text, form));
    }
}
