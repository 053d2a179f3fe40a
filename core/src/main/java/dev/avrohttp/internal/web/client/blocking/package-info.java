/** Adapters for Spring's blocking HTTP clients. */
@NullMarked
package dev.avrohttp.internal.web.client.blocking;

import org.jspecify.annotations.NullMarked;
