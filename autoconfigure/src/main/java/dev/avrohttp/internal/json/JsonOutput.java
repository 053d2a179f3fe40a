package dev.avrohttp.internal.json;

import dev.avrohttp.internal.Limits;
import tools.jackson.core.JsonGenerator;

/** Where JSON goes, and how. With {@code masked}, sensitive fields are starred out. */
record JsonOutput(JsonGenerator generator, JsonForm form, boolean masked, Limits limits) {

    int descend(int depth) {
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        return depth - 1;
    }
}
