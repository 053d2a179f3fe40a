/** The adapter for OpenFeign. */
@NullMarked
package dev.avrohttp.internal.web.client.feign;

import org.jspecify.annotations.NullMarked;
