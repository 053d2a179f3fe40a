/** Errors, limits and caches: what every other package builds on. */
@NullMarked
package dev.avrohttp.internal.codec.support;

import org.jspecify.annotations.NullMarked;
