package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Reads values of one writer's schema as one binding: compiled where it can be, else on the interpreter. */
public final class RecordReader implements DatumSource {
    private static final int CLASS_FOOTPRINT = 16 << 10;

    private final KnownSchema writer;
    private final Binding binding;
    private final long footprint;
    private final Step plan;
    private final int minSize;
    private final Compilation compilation;
    private final AtomicBoolean pending = new AtomicBoolean();
    private final AtomicBoolean recoveryLogged = new AtomicBoolean();
    private volatile @Nullable DatumSource compiled;

    /** Threads may lose each other's counts, which only puts compiling off a little. */
    private int uses;

    public RecordReader(KnownSchema writer, Binding binding, Limits limits, Compilation compilation) {
        this(writer, binding, limits, compilation, false);
    }

    /** With {@code deferRefusal}, a schema that the binding cannot read fails each read, and not this constructor. */
    public RecordReader(
            KnownSchema writer, Binding binding, Limits limits, Compilation compilation, boolean deferRefusal) {
        Planner planner = new Planner(limits);
        this.binding = binding;
        this.plan = deferRefusal ? planner.deferring(writer.schema(), binding) : planner.plan(writer.schema(), binding);
        this.minSize = planner.minSize(writer.schema());
        this.compilation = compilation;
        this.writer = writer;
        this.footprint = planner.footprint();
        writer.grow(footprint);
        if (compilation.covers(binding) && writer.origin().isOwn()) {
            compile();
        } else {
            pending.set(compilation.covers(binding) && writer.text().length <= Compilation.MAX_PEER_SCHEMA);
        }
    }

    private void compile() {
        // The class takes metaspace and code cache, in proportion to the plan.
        writer.grow(CLASS_FOOTPRINT + 4 * footprint);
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
    public @Nullable Object read(BinaryInput in, int depth) {
        DatumSource code = compiled;
        if (code != null) {
            int position = in.position;
            long itemsLeft = in.itemsLeft;
            long weightLeft = in.weightLeft;
            long memory = in.account().used();
            try {
                return code.read(in, depth);
            } catch (Exception unworded) {
                // A constructor or a setter of an ordinary class may throw a checked exception.
                if (in.account().hasRefused()) {
                    throw unworded;
                }
                in.account().releaseTo(memory);
                in.position = position;
                in.itemsLeft = itemsLeft;
                in.weightLeft = weightLeft;
                Object value = ReadInterpreter.read(plan, in, depth);
                compilation.recovered(binding, unworded, recoveryLogged);
                return value;
            }
        }
        if (pending.get() && warm() && compilation.takePeerTurn() && pending.getAndSet(false)) {
            compile();
        }
        return ReadInterpreter.read(plan, in, depth);
    }

    private boolean warm() {
        uses = Math.min(uses + 1, Compilation.WARM_AFTER);
        return uses == Compilation.WARM_AFTER;
    }
}
