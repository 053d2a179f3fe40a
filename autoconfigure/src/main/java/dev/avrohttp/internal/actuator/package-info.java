/** The actuator endpoint and the health indicator. */
@NullMarked
package dev.avrohttp.internal.actuator;

import org.jspecify.annotations.NullMarked;
