package dev.avrohttp.autoconfigure;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the converter or the encoder with which the application's server writes JSON, once all beans exist. */
record ServerJson(Supplier<@Nullable Object> writer) {}
