/** Adapters for WebFlux. */
@NullMarked
package dev.avrohttp.internal.web.server.reactive;

import org.jspecify.annotations.NullMarked;
