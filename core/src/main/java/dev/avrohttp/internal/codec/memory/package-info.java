/** The memory budget, and each exchange's share of it. */
@NullMarked
package dev.avrohttp.internal.codec.memory;

import org.jspecify.annotations.NullMarked;
