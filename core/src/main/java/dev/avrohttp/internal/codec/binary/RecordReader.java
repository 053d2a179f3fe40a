package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Reads records of one writer's schema as one binding: compiled where it can be, else on the interpreter. */
public final class RecordReader implements DatumSource {

    private final Binding binding;
    private final Step plan;
    private final int minSize;
    private final Compilation compilation;
    private final AtomicBoolean pending = new AtomicBoolean();
    private volatile @Nullable DatumSource compiled;

    /** Threads may lose each other's counts, which only puts compiling off a little. */
    private int uses;

    public RecordReader(KnownSchema writer, Binding binding, Limits limits, Compilation compilation) {
        Planner planner = new Planner(limits);
        this.binding = binding;
        this.plan = planner.plan(writer.schema(), binding);
        this.minSize = planner.minSize(writer.schema());
        this.compilation = compilation;
        if (compilation.covers(binding) && writer.origin().isOwn()) {
            compile();
        } else {
            pending.set(compilation.covers(binding) && writer.text().length <= Compilation.MAX_PEER_SCHEMA);
        }
    }

    private void compile() {
        compiled = compilation.attempt(
                binding, () -> ReadCompiler.compile(plan, binding.schema().getName()));
    }

    @Override
    public int minSize() {
        return minSize;
    }

    /** The compiled code alone, without the interpreter behind it. */
    public @Nullable DatumSource compiled() {
        return compiled;
    }

    @Override
    public Object read(BinaryInput in, int depth) {
        DatumSource code = compiled;
        if (code != null) {
            int position = in.position;
            long itemsLeft = in.itemsLeft;
            long weightLeft = in.weightLeft;
            long memory = in.account().used();
            try {
                return Objects.requireNonNull(code.read(in, depth));
            } catch (RuntimeException unworded) {
                if (in.account().hasRefused()) {
                    throw unworded;
                }
                in.account().releaseTo(memory);
                in.position = position;
                in.itemsLeft = itemsLeft;
                in.weightLeft = weightLeft;
            }
        } else if (pending.get() && warm() && compilation.takePeerTurn() && pending.getAndSet(false)) {
            compile();
        }
        Object record = ReadInterpreter.read(plan, in, depth);
        if (!(record instanceof IndexedRecord)) {
            throw Fault.incompatible("a record", record == null ? "null" : "a value of another type");
        }
        return record;
    }

    private boolean warm() {
        uses = Math.min(uses + 1, Compilation.WARM_AFTER);
        return uses == Compilation.WARM_AFTER;
    }
}
