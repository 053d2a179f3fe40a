/** Measures the formats against each other. An application needs none of this. */
@NullMarked
package dev.avrohttp.sample.order.compare;

import org.jspecify.annotations.NullMarked;
