/** Spring Boot auto-configuration. */
@NullMarked
package dev.avrohttp.autoconfigure;

import org.jspecify.annotations.NullMarked;
