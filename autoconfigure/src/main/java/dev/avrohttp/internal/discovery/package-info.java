/** Finds an application's generated classes. Only start-up checks and tools need them all; bodies do not. */
@NullMarked
package dev.avrohttp.internal.discovery;

import org.jspecify.annotations.NullMarked;
