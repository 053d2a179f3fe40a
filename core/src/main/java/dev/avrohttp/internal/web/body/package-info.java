/** Reading and writing a body, whole or as a stream. */
@NullMarked
package dev.avrohttp.internal.web.body;

import org.jspecify.annotations.NullMarked;
