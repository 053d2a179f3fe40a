/** Writes a record back in the schema that it arrived in, with what the application's class could not hold. */
@NullMarked
package dev.avrohttp.internal.codec.lossless;

import org.jspecify.annotations.NullMarked;
