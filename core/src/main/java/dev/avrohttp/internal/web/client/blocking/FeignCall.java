package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.web.client.Call;
import dev.avrohttp.internal.web.client.CallProgress;
import java.net.URI;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * The call that a Feign client is making on this thread. Feign hands its encoder, interceptors, client and decoder nothing that they
 * share. It is set only while a method of the client runs.
 */
final class FeignCall {
    private static final ThreadLocal<@Nullable FeignCall> CURRENT = new ThreadLocal<>();

    private final BiFunction<HttpHeaders, Supplier<@Nullable URI>, Call> start;
    private @Nullable Supplier<String> address;
    private @Nullable CallProgress progress;
    private SchemaMemory answer = SchemaMemory.NONE;

    /** The call starts when its first headers are seen. */
    FeignCall(BiFunction<HttpHeaders, Supplier<@Nullable URI>, Call> start) {
        this.start = start;
    }

    /** Makes a call the current one, and returns the one that was. */
    static @Nullable FeignCall replace(@Nullable FeignCall call) {
        FeignCall outer = CURRENT.get();
        if (call == null) {
            CURRENT.remove();
        } else {
            CURRENT.set(call);
        }
        return outer;
    }

    static @Nullable CallProgress current(HttpHeaders headers) {
        FeignCall call = CURRENT.get();
        if (call != null && call.progress == null) {
            call.progress = new CallProgress(call.start.apply(headers, call::address));
        }
        return call == null ? null : call.progress;
    }

    /** Feign knows the address only after it has encoded the body. */
    static void setCurrentAddress(Supplier<String> url) {
        FeignCall call = CURRENT.get();
        if (call != null) {
            call.address = url;
        }
    }

    private @Nullable URI address() {
        return address == null
                ? null
                : UriComponentsBuilder.fromUriString(address.get()).build().toUri();
    }

    static SchemaMemory currentAnswer() {
        FeignCall call = CURRENT.get();
        return call == null ? SchemaMemory.NONE : call.answer;
    }

    static void setCurrentAnswer(SchemaMemory answer) {
        Objects.requireNonNull(CURRENT.get()).answer = answer;
    }
}
