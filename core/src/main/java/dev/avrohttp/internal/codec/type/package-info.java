/** Records to bytes and back: what is built once for each record type, and the bodies that hold records. */
@NullMarked
package dev.avrohttp.internal.codec.type;

import org.jspecify.annotations.NullMarked;
