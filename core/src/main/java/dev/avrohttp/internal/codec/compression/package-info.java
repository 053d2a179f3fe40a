/** The compression formats of container blocks and of whole bodies. */
@NullMarked
package dev.avrohttp.internal.codec.compression;

import org.jspecify.annotations.NullMarked;
