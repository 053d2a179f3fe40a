/** Meters, the body log and the actuator endpoint. */
@NullMarked
package dev.avrohttp.internal.observe;

import org.jspecify.annotations.NullMarked;
