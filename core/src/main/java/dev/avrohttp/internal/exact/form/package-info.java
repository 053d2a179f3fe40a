/** The exact form on the wire: Avro data whose schema says what the JSON would have been. */
@NullMarked
package dev.avrohttp.internal.exact.form;

import org.jspecify.annotations.NullMarked;
