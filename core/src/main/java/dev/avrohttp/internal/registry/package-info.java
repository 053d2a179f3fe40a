/** A client for a Confluent-compatible schema registry. */
@NullMarked
package dev.avrohttp.internal.registry;

import org.jspecify.annotations.NullMarked;
