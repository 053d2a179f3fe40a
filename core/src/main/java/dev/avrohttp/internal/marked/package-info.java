/** Describes ordinary Java classes to the codec, as a Jackson mapper sees them. */
@NullMarked
package dev.avrohttp.internal.marked;

import org.jspecify.annotations.NullMarked;
