/** Meters. */
@NullMarked
package dev.avrohttp.internal.observe;

import org.jspecify.annotations.NullMarked;
