package dev.avrohttp.classes;

import dev.avrohttp.AvroRecord;

/** A marked class, outside the package that the test applications scan. */
@AvroRecord
public record Memo(String text) {}
