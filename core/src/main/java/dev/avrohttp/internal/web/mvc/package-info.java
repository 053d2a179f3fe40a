/** Adapters for Spring MVC. */
@NullMarked
package dev.avrohttp.internal.web.mvc;

import org.jspecify.annotations.NullMarked;
