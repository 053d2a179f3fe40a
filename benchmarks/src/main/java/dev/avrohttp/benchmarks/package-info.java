/** Benchmarks. Each figure is a ratio to a peer that was measured in the same run. */
@NullMarked
package dev.avrohttp.benchmarks;

import org.jspecify.annotations.NullMarked;
