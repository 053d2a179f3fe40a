/** Adapters for Spring's blocking HTTP clients. */
@NullMarked
package dev.avrohttp.internal.client;

import org.jspecify.annotations.NullMarked;
