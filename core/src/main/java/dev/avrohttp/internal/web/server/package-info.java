/** Every decision of a server about a request and its answer. */
@NullMarked
package dev.avrohttp.internal.web.server;

import org.jspecify.annotations.NullMarked;
