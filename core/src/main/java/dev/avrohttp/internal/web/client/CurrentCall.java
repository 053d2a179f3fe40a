package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.protocol.ClientCall;
import org.jspecify.annotations.Nullable;

/**
 * The call that a Feign client is making on this thread. Feign hands its encoder, client and decoder nothing that they
 * share. It is set only while a method of the client runs.
 */
final class CurrentCall {
    private static final ThreadLocal<@Nullable ClientCall> CALL = new ThreadLocal<>();

    private CurrentCall() {}

    static @Nullable ClientCall get() {
        return CALL.get();
    }

    static void set(@Nullable ClientCall call) {
        if (call == null) {
            CALL.remove();
        } else {
            CALL.set(call);
        }
    }
}
