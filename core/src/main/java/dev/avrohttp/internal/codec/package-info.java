/** The implementation of {@code AvroCodec}. Nothing in or below this package uses Spring. */
@NullMarked
package dev.avrohttp.internal.codec;

import org.jspecify.annotations.NullMarked;
