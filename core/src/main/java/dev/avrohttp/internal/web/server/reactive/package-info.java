/** Adapters for WebFlux and {@code WebClient}. */
@NullMarked
package dev.avrohttp.internal.web.server.reactive;

import org.jspecify.annotations.NullMarked;
