package dev.avrohttp.internal.codec.json;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.DefaultValue;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.SerializedString;

/** A record, as an object whose members are found by name. */
final class RecordMapping implements ObjectMapping {

    /** How a field got its value. An exact name outranks any other. */
    private static final byte UNSET = 0;

    private static final byte LOOSELY = 1;
    private static final byte EXACTLY = 2;

    private final RecordBinding binding;
    private final Member[] members;
    private final Map<String, Member> exact = new HashMap<>();
    private final Map<String, Member> aliases = new HashMap<>();
    private final LooseNames loose = new LooseNames();
    private Map<String, Integer> fieldNames = Map.of();
    private int requiredCount;
    private volatile @Nullable String rarestRequired;

    RecordMapping(RecordBinding binding) {
        this.binding = binding;
        this.members = new Member[binding.fields().size()];
    }

    void link(MappingFactory factory) {
        fieldNames = factory.fieldNames();
        for (FieldBinding field : binding.fields()) {
            Member member = new Member(field, factory.mapping(field.binding()));
            members[member.position] = member;
            exact.put(field.name(), member);
            fieldNames.merge(loose.add(field.name(), member.position), 1, Integer::sum);
            requiredCount += member.required ? 1 : 0;
            for (String alias : field.field().aliases()) {
                aliases.putIfAbsent(alias, member);
                fieldNames.merge(loose.add(alias, member.position), 1, Integer::sum);
            }
        }
    }

    @Override
    public Object read(JsonCursor in, int depth) {
        if (in.token() != JsonToken.START_OBJECT) {
            throw in.unexpected("an object for " + binding.describe());
        }
        return read(in, in.descend(depth), advance(in, 0));
    }

    @Override
    public Object readMembers(JsonCursor in, int depth) {
        boolean inOrder = members.length > 0
                && in.token() == JsonToken.PROPERTY_NAME
                && in.text().equals(members[0].name.getValue());
        return read(in, in.descend(depth), inOrder);
    }

    /** Moves to the next name, and returns whether it is that of the field at this position. */
    private boolean advance(JsonCursor in, int position) {
        if (position < members.length) {
            return in.nextIs(members[position].name);
        }
        in.next();
        return false;
    }

    /** Members that come in the schema's order need no look-up and no book-keeping. */
    private Object read(JsonCursor in, int depth, boolean firstInOrder) {
        in.allocate(binding.footprint());
        IndexedRecord record = binding.create();
        int count = 0;
        for (boolean inOrder = firstInOrder; inOrder; inOrder = advance(in, count)) {
            members[count++].read(in, depth, record);
        }
        if (count < members.length || in.token() != JsonToken.END_OBJECT) {
            byte[] set = new byte[members.length];
            Arrays.fill(set, 0, count, EXACTLY);
            readRest(in, depth, record, set);
        }
        return binding.finish(record);
    }

    private void readRest(JsonCursor in, int depth, IndexedRecord record, byte[] set) {
        Set<String> others = null;
        BitSet contested = null;
        for (; in.token() != JsonToken.END_OBJECT; in.next()) {
            String name = in.text();
            Member member = exact.get(name);
            if (member != null) {
                if (set[member.position] == EXACTLY) {
                    throw MapBinding.repeated(name);
                }
                if (set[member.position] == LOOSELY && in.options.refuseUnknownFields()) {
                    throw twoNames(member);
                }
                set[member.position] = EXACTLY;
                member.read(in, depth, record);
                continue;
            }
            if (others == null || contested == null) {
                others = new HashSet<>();
                contested = new BitSet();
            }
            in.allocate(Footprint.MAP_ENTRY + Footprint.STRING);
            if (!others.add(name)) {
                throw MapBinding.repeated(name);
            }
            readOther(in, depth, record, set, contested);
        }
        for (Member member : members) {
            if (set[member.position] == UNSET) {
                binding.putDefault(record, member.position, member.absent(in));
            } else if (contested != null && contested.get(member.position) && set[member.position] != EXACTLY) {
                throw twoNames(member);
            }
        }
    }

    /** Reads a member whose name is not exactly that of a field. */
    private void readOther(JsonCursor in, int depth, IndexedRecord record, byte[] set, BitSet contested) {
        String name = in.text();
        int position = findLoosely(name);
        if (position == LooseNames.SEVERAL) {
            throw Fault.malformed("the exact name of a field", Excerpt.quoted(name) + ", which resembles several");
        }
        if (position >= 0 && set[position] == UNSET) {
            set[position] = LOOSELY;
            members[position].read(in, depth, record);
            return;
        }
        if (position >= 0) {
            contested.set(position);
        }
        try {
            if (in.options.refuseUnknownFields()) {
                throw Fault.stating(
                        Reason.MALFORMED, "The field {path} is unknown: " + binding.describe() + " has no such field.");
            }
            in.countItem();
            in.next();
            in.skip(depth);
        } catch (RuntimeException ex) {
            throw JsonCursor.fault(ex).inField(name, position >= 0 && members[position].field.sensitive());
        }
    }

    private static Fault twoNames(Member member) {
        return Fault.stating(Reason.MALFORMED, "The field {path} is given twice, under different spellings.")
                .inField(member.field.name(), false);
    }

    /** The folded name of the required field that the fewest other records have; empty if there is none without an alias. */
    String rarestRequiredField() {
        String rarest = rarestRequired;
        if (rarest == null) {
            rarest = Arrays.stream(members)
                    .filter(member ->
                            member.required && member.field.field().aliases().isEmpty())
                    .map(member -> LooseNames.fold(member.field.name()))
                    .min(Comparator.comparing(name -> fieldNames.getOrDefault(name, 0)))
                    .orElse("");
            rarestRequired = rarest;
        }
        return rarest;
    }

    private int findLoosely(String name) {
        Member aliased = aliases.get(name);
        return aliased == null ? loose.find(name) : aliased.position;
    }

    @Override
    public boolean takes(String name) {
        return exact.containsKey(name) || findLoosely(name) != LooseNames.NONE;
    }

    /** More members that are fields score higher, exact names higher still, and no field left out breaks a tie. */
    @Override
    public int score(JsonTape tape, int start, JsonForm form) {
        BitSet present = new BitSet();
        int points = 0;
        int required = 0;
        for (int at = start + 1; tape.token(at) != JsonToken.END_OBJECT; at = tape.after(at + 1)) {
            Member member = exact.get(tape.text(at));
            int position = member == null ? findLoosely(tape.text(at)) : member.position;
            if (position >= 0) {
                if (!members[position].mapping.admits(tape.token(at + 1), tape.text(at + 1), form)
                        && !members[position].hasFallback) {
                    return -1;
                }
                required += members[position].required && !present.get(position) ? 1 : 0;
                present.set(position);
                points += member == null ? LOOSELY : EXACTLY;
            }
        }
        if (required < requiredCount) {
            return -1;
        }
        return points * 2 + (present.cardinality() == members.length ? 1 : 0);
    }

    @Override
    public @Nullable String soleName(@Nullable Object value) {
        return members.length == 1 ? members[0].field.name() : null;
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        IndexedRecord record = binding.record(value);
        int inner = out.descend(depth);
        JsonGenerator json = out.generator();
        json.writeStartObject();
        for (Member member : members) {
            json.writeName(member.name);
            try {
                if (out.masked() && member.field.sensitive()) {
                    json.writeString("***");
                } else {
                    member.mapping.write(record.get(member.position), out, inner);
                }
            } catch (Fault fault) {
                throw member.field.locate(fault);
            }
        }
        json.writeEndObject();
    }

    private static final class Member {
        private final FieldBinding field;
        private final int position;
        private final SerializedString name;
        private final JsonMapping mapping;
        private final boolean required;

        /** Whether this is an enum that takes any symbol. */
        private final boolean hasFallback;

        /** Made on first use, so that a default which is not valid harms only the bodies that need it. */
        private volatile @Nullable DefaultValue defaultValue;

        Member(FieldBinding field, JsonMapping mapping) {
            this.field = field;
            this.position = field.position();
            this.name = new SerializedString(field.name());
            this.mapping = mapping;
            this.required = !field.field().hasDefaultValue()
                    && !field.binding().schema().isNullable();
            this.hasFallback = (field.binding() instanceof UnionBinding union
                            ? union.branches()
                            : List.of(field.binding()))
                    .stream().anyMatch(binding -> binding instanceof EnumBinding symbols && symbols.fallback() != null);
        }

        void read(JsonCursor in, int depth, IndexedRecord record) {
            try {
                in.next();
                record.put(position, mapping.read(in, depth));
            } catch (RuntimeException ex) {
                throw field.locate(JsonCursor.fault(ex));
            }
        }

        private static Fault missing(JsonCursor in) {
            return in.knowsDefaults
                    ? Fault.stating(Reason.MALFORMED, "The required field {path} is missing.")
                    : Fault.stating(Reason.MALFORMED, "The field {path} is missing.")
                            .hint("A schema id carries no defaults, so the body must have this field.");
        }

        @Nullable
        Object absent(JsonCursor in) {
            try {
                if (required || !(in.knowsDefaults || field.field().hasDefaultValue())) {
                    throw missing(in);
                }
                if (!field.field().hasDefaultValue()) {
                    in.charge(1);
                    return null;
                }
                DefaultValue value = defaultValue;
                if (value == null) {
                    value = DefaultValue.of(field);
                    defaultValue = value;
                }
                in.charge(value.weight());
                in.allocate(value.footprint());
                return value.get();
            } catch (Fault fault) {
                throw fault.inField(field.name(), false);
            }
        }
    }
}
