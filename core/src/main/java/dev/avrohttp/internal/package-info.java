/** Types that cross packages without being API. Anything under this package can change in any release. */
@NullMarked
package dev.avrohttp.internal;

import org.jspecify.annotations.NullMarked;
