/** Describes records to springdoc. */
@NullMarked
package dev.avrohttp.internal.openapi;

import org.jspecify.annotations.NullMarked;
