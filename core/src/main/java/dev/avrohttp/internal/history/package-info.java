/** Earlier versions of schemas, and their check against the current classes. */
@NullMarked
package dev.avrohttp.internal.history;

import org.jspecify.annotations.NullMarked;
