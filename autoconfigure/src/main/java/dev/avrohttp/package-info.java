/** The types that an application sees: media types, exceptions and the lossless body type. */
@NullMarked
package dev.avrohttp;

import org.jspecify.annotations.NullMarked;
