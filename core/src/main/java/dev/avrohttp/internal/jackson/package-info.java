/** The parts of the Jackson module. */
@NullMarked
package dev.avrohttp.internal.jackson;

import org.jspecify.annotations.NullMarked;
