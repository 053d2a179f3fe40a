/** Buffers, and text in UTF-8. */
@NullMarked
package dev.avrohttp.internal.codec.io;

import org.jspecify.annotations.NullMarked;
