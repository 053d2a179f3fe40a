package dev.avrohttp.support;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.Projectable;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.exact.jackson.WriteConditions;

/** Projects by the text of one mask, with no cache and no bound on how often. */
public record Masked(String text) implements Projector {

    @Override
    public <W> W project(Projectable<W> whole) {
        FieldMask mask = FieldMask.parse(whole.fields(), text);
        return mask == null || whole.whyWhole() != null ? null : whole.project(mask, mask.project());
    }

    /** The conditions for a body in the exact form. */
    public WriteConditions conditions() {
        return new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, () -> false, this);
    }

    /** Returns the bare datum of a record. */
    public byte[] write(Wire wire, Object record) {
        return wire.bodies()
                .binary()
                .datum(wire.types().resolve(record, BodyType.of(null)).projectedBy(this))
                .toArray();
    }
}
