/** Headers: media types, content codings, entity tags and {@code Vary}. */
@NullMarked
package dev.avrohttp.internal.web.http;

import org.jspecify.annotations.NullMarked;
