/** Adapters for {@code WebClient}. */
@NullMarked
package dev.avrohttp.internal.web.client.reactive;

import org.jspecify.annotations.NullMarked;
