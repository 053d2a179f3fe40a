/** The confirmation service. */
@NullMarked
package dev.avrohttp.sample.confirmation;

import org.jspecify.annotations.NullMarked;
