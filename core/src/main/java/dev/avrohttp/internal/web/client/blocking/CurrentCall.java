package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpOutputMessage;

/**
 * The call that a client is making on this thread, for a client whose messages cannot lead to it. Feign hands its encoder, its interceptors
 * and its decoder nothing that they share. It is set only while a method of the client runs.
 */
public abstract class CurrentCall {
    private static final ThreadLocal<@Nullable CurrentCall> CURRENT = new ThreadLocal<>();

    public static @Nullable CurrentCall get() {
        return CURRENT.get();
    }

    /** Makes a call the current one, and returns the one that was. */
    public static @Nullable CurrentCall replace(@Nullable CurrentCall call) {
        CurrentCall outer = CURRENT.get();
        if (call == null) {
            CURRENT.remove();
        } else {
            CURRENT.set(call);
        }
        return outer;
    }

    /** Writes the body of this attempt. */
    protected abstract void write(HeldBody body, HttpOutputMessage message) throws IOException;

    /** What the call knows of its answer's schema. */
    protected abstract SchemaMemory answer();
}
