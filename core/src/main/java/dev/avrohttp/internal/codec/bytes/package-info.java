/** Bytes, text, errors, limits and memory: what every other package builds on. */
@NullMarked
package dev.avrohttp.internal.codec.bytes;

import org.jspecify.annotations.NullMarked;
