/** Adapters for Spring MVC. */
@NullMarked
package dev.avrohttp.internal.mvc;

import org.jspecify.annotations.NullMarked;
