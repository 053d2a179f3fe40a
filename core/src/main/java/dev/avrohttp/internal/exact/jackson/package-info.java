/** Writes and reads the exact form as a Jackson mapper would write and read JSON. Load this only where Jackson 3 is present. */
@NullMarked
package dev.avrohttp.internal.exact.jackson;

import org.jspecify.annotations.NullMarked;
