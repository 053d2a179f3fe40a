/** The binary encoding: a plan for each pair of writer and reader, an interpreter that runs any plan, and a compiler. */
@NullMarked
package dev.avrohttp.internal.codec.binary;

import org.jspecify.annotations.NullMarked;
