/** What WebFlux and {@code WebClient} share: the way between network buffers and bodies. */
@NullMarked
package dev.avrohttp.internal.web.reactor;

import org.jspecify.annotations.NullMarked;
