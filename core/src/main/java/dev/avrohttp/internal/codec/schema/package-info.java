/** Schema ids, and the schemas that a service knows. */
@NullMarked
package dev.avrohttp.internal.codec.schema;

import org.jspecify.annotations.NullMarked;
