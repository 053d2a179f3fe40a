package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Writes values of one binding: compiled where it can be, else on the interpreter. */
public final class RecordWriter implements DatumSink {

    private final Binding binding;
    private final @Nullable DatumSink compiled;
    private final Compilation compilation;
    private final AtomicBoolean recoveryLogged = new AtomicBoolean();

    public RecordWriter(Binding binding, Compilation compilation) {
        this.binding = binding;
        this.compilation = compilation;
        this.compiled = compilation.covers(binding)
                ? compilation.attempt(
                        binding,
                        () -> WriteCompiler.compile(binding, binding.schema().getName()))
                : null;
    }

    /** The compiled code alone, without the interpreter behind it. */
    public @Nullable DatumSink compiled() {
        return compiled;
    }

    @Override
    public void write(@Nullable Object value, BinaryOutput out, int depth) {
        if (compiled == null) {
            interpret(binding, value, out, depth);
            return;
        }
        int size = out.size();
        try {
            compiled.write(value, out, depth);
        } catch (Exception unworded) {
            // A getter of an ordinary class may throw a checked exception.
            out.truncate(size);
            if (out.hasFailed()) {
                throw unworded;
            }
            interpret(binding, value, out, depth);
            compilation.recovered(binding, unworded, recoveryLogged);
        }
    }

    /** Writes a value of any binding, or nothing if it does not fit. */
    public static void interpret(Binding binding, @Nullable Object value, BinaryOutput out, int depth) {
        int size = out.size();
        try {
            WriteInterpreter.write(binding, value, out, depth);
        } catch (Fault fault) {
            out.truncate(size);
            throw fault.asUnwritable();
        }
    }
}
