/** A schema together with the Java types that hold its values. Every format reads and writes through this one view. */
@NullMarked
package dev.avrohttp.internal.codec.binding;

import org.jspecify.annotations.NullMarked;
