/** Commands for a build or a terminal. */
@NullMarked
package dev.avrohttp.tools;

import org.jspecify.annotations.NullMarked;
