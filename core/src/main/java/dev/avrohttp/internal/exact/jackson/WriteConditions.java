package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the writing of one body has to keep to.
 *
 * @param overflow where its JSON goes, in pieces, if it turns out too large to be held. A request has no such place, since it is sent later.
 * @param sampled says whether it is to be compared with Jackson's JSON, though its schema has been checked before
 */
public record WriteConditions(
        Limits limits,
        MemoryAccount account,
        PieceOutput.@Nullable Target overflow,
        BooleanSupplier sampled,
        Projector projector) {
    public static final WriteConditions DEFAULT = new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, false);

    /** For a whole body. */
    public WriteConditions(
            Limits limits, MemoryAccount account, PieceOutput.@Nullable Target overflow, boolean sampled) {
        this(limits, account, overflow, () -> sampled, Projector.NONE);
    }
}
