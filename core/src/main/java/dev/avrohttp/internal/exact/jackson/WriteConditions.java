package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import org.jspecify.annotations.Nullable;

/**
 * What the writing of one body has to keep to.
 *
 * @param overflow where its JSON goes, in pieces, if it turns out too large to be held. A request has no such place, since it is sent later.
 * @param sampled whether it is to be compared with Jackson's JSON, though its schema has been checked before
 */
public record WriteConditions(
        Limits limits, MemoryAccount account, PieceOutput.@Nullable Target overflow, boolean sampled) {
    public static final WriteConditions DEFAULT = new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, false);
}
