/** Plain JSON for Avro records wherever Jackson meets them. */
@NullMarked
package dev.avrohttp.jackson;

import org.jspecify.annotations.NullMarked;
