/** The codec and its adapters, the media types, the exceptions, and the lossless body type. */
@NullMarked
package dev.avrohttp;

import org.jspecify.annotations.NullMarked;
