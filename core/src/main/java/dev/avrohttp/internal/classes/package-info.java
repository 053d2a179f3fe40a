/** Describes ordinary Java classes to the codec, as a Jackson mapper sees them. */
@NullMarked
package dev.avrohttp.internal.classes;

import org.jspecify.annotations.NullMarked;
