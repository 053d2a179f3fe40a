/** Both JSON forms: the encoding of the Avro specification, and the plain JSON that people write. */
@NullMarked
package dev.avrohttp.internal.codec.json;

import org.jspecify.annotations.NullMarked;
