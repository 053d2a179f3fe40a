/** A client's call, the decisions about it, and what the client remembers of routes. */
@NullMarked
package dev.avrohttp.internal.web.client;

import org.jspecify.annotations.NullMarked;
