/** Adapters for WebFlux and {@code WebClient}. */
@NullMarked
package dev.avrohttp.internal.reactive;

import org.jspecify.annotations.NullMarked;
