package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.netty.Connection;

/** The handlers of a Reactor Netty connection. They lie below every filter, and see the bytes as they are on the wire. */
public final class NettyPipeline {
    private NettyPipeline() {}

    /** Returns the first handler that may not be shown Avro. {@code message} is a request of Spring's, for any client or server. */
    public static @Nullable Obstacle check(Object message, Supplier<Object> nativeRequest, Onlookers onlookers) {
        return message.getClass().getName().contains(".reactive.Reactor")
                ? Handlers.check(nativeRequest.get(), onlookers)
                : null;
    }

    /** Is loaded only where Reactor Netty is in use. */
    private static final class Handlers {
        static @Nullable Obstacle check(Object request, Onlookers onlookers) {
            return request instanceof Connection connection
                    ? onlookers.checkAll(connection.channel().pipeline().toMap().values())
                    : Onlookers.unknown(request.getClass());
        }
    }
}
