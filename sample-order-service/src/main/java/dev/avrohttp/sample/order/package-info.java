/** The order service: a controller and a client interface are all that it needs. */
@NullMarked
package dev.avrohttp.sample.order;

import org.jspecify.annotations.NullMarked;
