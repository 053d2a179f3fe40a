package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import org.jspecify.annotations.Nullable;

/** Is told who reads a client's answer. A projected answer is fit only for the reader that it was asked for. */
public interface ReaderCheck {
    ReaderCheck NONE = new ReaderCheck() {};

    /** Throws a {@link Fault} if the answer may lack fields of this reader. A null reader takes the body as text. */
    default void beforeRead(@Nullable FieldReader reader, KnownSchema schema) {}

    /** Is told that nothing but that reader has looked at the body. */
    default void afterRead(FieldReader reader, KnownSchema schema) {}
}
