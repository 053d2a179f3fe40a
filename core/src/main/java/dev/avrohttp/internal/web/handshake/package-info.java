/** A client's call, its stages, and what the client remembers of routes. */
@NullMarked
package dev.avrohttp.internal.web.handshake;

import org.jspecify.annotations.NullMarked;
