/** The wire protocol, free of any one web stack. */
@NullMarked
package dev.avrohttp.internal.web.protocol;

import org.jspecify.annotations.NullMarked;
