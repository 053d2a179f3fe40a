package dev.avrohttp.classes.unsupported;

import dev.avrohttp.AvroRecord;
import java.util.List;

/** A marked class that can have no schema, in a package of its own for a scan to find. */
@AvroRecord
public record Tagged(List<Object> tags) {}
