/** The framings of binary Avro, block compression, and streams of records that take bytes as they come. */
@NullMarked
package dev.avrohttp.internal.framing;

import org.jspecify.annotations.NullMarked;
