package dev.avrohttp.internal.jackson;

import dev.avrohttp.internal.codec.support.Fault;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DatabindException;

/** A fault in a record within a body that Jackson reads. */
public final class NestedFault extends DatabindException {

    private static final long serialVersionUID = 1L;

    NestedFault(JsonParser parser, Fault fault) {
        super(parser, fault.getMessage(), fault);
    }
}
