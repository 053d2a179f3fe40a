package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.support.Limits;

/**
 * How JSON is read.
 *
 * @param refuseUnknownFields whether a member that no field takes is an error
 * @param refuseUnknownSymbols whether an unknown symbol is an error even where the enum has a default
 */
public record JsonOptions(Limits limits, boolean refuseUnknownFields, boolean refuseUnknownSymbols) {

    /** For a body that must be written back whole. JSON brings no schema to write unknown parts in. */
    public JsonOptions lossless() {
        return new JsonOptions(limits, true, true);
    }
}
