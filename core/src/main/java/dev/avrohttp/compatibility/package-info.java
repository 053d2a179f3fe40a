/** Checks generated classes against earlier versions of their schemas. */
@NullMarked
package dev.avrohttp.compatibility;

import org.jspecify.annotations.NullMarked;
