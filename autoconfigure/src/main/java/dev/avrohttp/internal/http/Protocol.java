package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.framing.BinaryFormat;
import dev.avrohttp.internal.json.JsonFormat;

/**
 * The parts that the rules of the protocol work with.
 *
 * @param compressFrom the size from which bodies are written compressed; negative for never
 */
public record Protocol(RecordTypes types, BinaryFormat binary, JsonFormat json, long compressFrom, Traffic traffic) {
    Limits limits() {
        return types.limits();
    }

    boolean compresses() {
        return compressFrom >= 0;
    }
}
