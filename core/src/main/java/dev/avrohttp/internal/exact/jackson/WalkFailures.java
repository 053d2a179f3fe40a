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
        Throwable failure = thrown;
        List<ExactOutput.Position> path = out.failedAt();
        for (int i = path.size() - 1; i >= 0; i--) {
            failure = withStep(failure, path.get(i), i == path.size() - 1, out);
        }
        return failure instanceof RuntimeException unchecked
                ? unchecked
                : DatabindException.from(out.context(), String.valueOf(failure.getMessage()), failure);
    }

    private static Throwable withStep(Throwable failure, ExactOutput.Position at, boolean innermost, ExactOutput out) {
        try {
            if (at.shape() instanceof Shape.Items) {
                NullSerializer.instance.wrapAndThrow(
                        out.context(), failure, at.owner(), at.values() - (innermost ? 0 : 1));
            } else {
                NullSerializer.instance.wrapAndThrow(out.context(), failure, at.owner(), String.valueOf(at.name()));
            }
            return failure;
        } catch (RuntimeException wrapped) {
            return wrapped;
        }
    }
}
