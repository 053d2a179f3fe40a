package dev.avrohttp.internal.binary;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.Shape;
import org.jspecify.annotations.Nullable;

/** Writes records of one shape: compiled where it can be, else on the interpreter. */
public final class RecordWriter implements DatumSink {

    private final Shape shape;
    private final @Nullable DatumSink compiled;

    public RecordWriter(Shape shape, Compilation compilation) {
        this.shape = shape;
        this.compiled = compilation.covers(shape)
                ? compilation.attempt(
                        shape,
                        () -> WriteCompiler.compile(
                                (RecordShape) shape, shape.schema().getName()))
                : null;
    }

    /** The compiled code alone, without the interpreter behind it. */
    public @Nullable DatumSink compiled() {
        return compiled;
    }

    @Override
    public void write(@Nullable Object value, BinaryOutput out, int depth) {
        int size = out.size();
        if (compiled != null) {
            try {
                compiled.write(value, out, depth);
                return;
            } catch (RuntimeException unworded) {
                out.truncate(size);
            }
        }
        interpret(shape, value, out, depth);
    }

    /** Writes a value of any shape, or nothing if it does not fit. */
    public static void interpret(Shape shape, @Nullable Object value, BinaryOutput out, int depth) {
        int size = out.size();
        try {
            WriteInterpreter.write(shape, value, out, depth);
        } catch (Fault fault) {
            out.truncate(size);
            throw fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
    }
}
