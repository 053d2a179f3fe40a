package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds out from the stack who is asking a request for its body or its length. Neither web stack has another way to tell. */
public final class CallStack {
    /** Enough frames for the usual answer in the first batch. */
    private static final StackWalker STACK =
            StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 14);

    private static final List<String> PLUMBING = List.of(
            "java.",
            "jdk.",
            "sun.",
            "jakarta.",
            "reactor.",
            "dev.avrohttp.internal.",
            "org.springframework.util.",
            "org.springframework.http.");

    private CallStack() {}

    /** Returns the class of the nearest frame that is not to be passed over, or null if there is none. */
    public static @Nullable Class<?> nearest(Predicate<Class<?>> passedOver) {
        return STACK.walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .dropWhile(type -> type == CallStack.class || passedOver.test(type))
                        .findFirst())
                .orElse(null);
    }

    /** Whether a class only passes a question on. */
    public static boolean isPlumbing(Class<?> type) {
        for (String prefix : PLUMBING) {
            if (type.getName().startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** The obstacle for a class that has read a request's body. */
    public static Obstacle reader(@Nullable Class<?> type) {
        return new Obstacle(JsonReason.BODY_READ, type == null ? "a filter" : Onlookers.nameOf(type));
    }
}
