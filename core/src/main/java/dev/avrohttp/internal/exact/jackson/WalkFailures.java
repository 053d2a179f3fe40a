package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.ser.std.NullSerializer;

/** Turns what a getter or a serializer has thrown into the exception that Jackson would have let out. */
final class WalkFailures {
    private WalkFailures() {}

    /** Each of Jackson's serializers on the way out adds its step to the path. An error passes them all. */
    static RuntimeException asJacksons(Throwable thrown, ExactOutput out) {
        if (thrown instanceof StackOverflowError) {
            return DatabindException.from(out.context(), "Infinite recursion (StackOverflowError)", thrown);
        }
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof JacksonIOException gone && out.room.isLeaving()) {
            return gone;
        }
        List<ExactOutput.Position> path = out.failedAt();
        Throwable failure = thrown;
        for (int i = path.size() - 1; i >= 0; i--) {
            ExactOutput.Position at = path.get(i);
            // The innermost value has not begun.
            int index = at.values() - (i == path.size() - 1 ? 0 : 1);
            failure = at.shape() instanceof Shape.Items
                    ? inItem(failure, at.owner(), index, out)
                    : inProperty(failure, at.owner(), String.valueOf(at.name()), out);
        }
        return failure instanceof RuntimeException unchecked
                ? unchecked
                : DatabindException.from(out.context(), String.valueOf(failure.getMessage()), failure);
    }

    static RuntimeException inProperty(Throwable failure, Object owner, String name, ExactOutput out) {
        return thrownBy(() -> NullSerializer.instance.wrapAndThrow(out.context(), failure, owner, name));
    }

    private static RuntimeException inItem(Throwable failure, Object owner, int index, ExactOutput out) {
        return thrownBy(() -> NullSerializer.instance.wrapAndThrow(out.context(), failure, owner, index));
    }

    private static RuntimeException thrownBy(Runnable wrapping) {
        try {
            wrapping.run();
        } catch (RuntimeException wrapped) {
            return wrapped;
        }
        throw new IllegalStateException("Jackson has not thrown the failure that it was given");
    }
}
