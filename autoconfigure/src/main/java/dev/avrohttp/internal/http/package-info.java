/** The wire protocol, free of any one web stack. */
@NullMarked
package dev.avrohttp.internal.http;

import org.jspecify.annotations.NullMarked;
