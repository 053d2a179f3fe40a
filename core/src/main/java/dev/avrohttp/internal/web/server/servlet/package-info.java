/** Adapters for Spring MVC. */
@NullMarked
package dev.avrohttp.internal.web.server.servlet;

import org.jspecify.annotations.NullMarked;
