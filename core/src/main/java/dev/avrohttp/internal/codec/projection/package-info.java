/** Masks, which say what a caller reads of a schema, and the schemas that they leave. */
@NullMarked
package dev.avrohttp.internal.codec.projection;

import org.jspecify.annotations.NullMarked;
