/** The framings of binary Avro, and streams of records that take bytes as they come. */
@NullMarked
package dev.avrohttp.internal.codec.container;

import org.jspecify.annotations.NullMarked;
