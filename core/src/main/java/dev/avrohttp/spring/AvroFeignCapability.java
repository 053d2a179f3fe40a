package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.feign.FeignHandshake;
import feign.Capability;
import feign.Client;
import feign.InvocationHandlerFactory;
import feign.RequestInterceptor;
import feign.codec.Encoder;

/**
 * Gives an OpenFeign client the handshake and negotiated compression. The client's encoder and decoder must use an {@link
 * AvroHttpMessageConverter}, as Spring Cloud's do. Spring Boot registers both by itself.
 *
 * <pre>{@code
 * Feign.builder().addCapability(new AvroFeignCapability(codec))
 * }</pre>
 *
 * @since 0.2.0
 */
public final class AvroFeignCapability implements Capability {
    private final FeignHandshake handshake;

    /** Creates the capability. Pass the same codec as to the client's converter. */
    public AvroFeignCapability(AvroCodec codec) {
        this.handshake = new FeignHandshake(Handshake.of(codec));
    }

    @Override
    public Client enrich(Client client) {
        return handshake.around(client);
    }

    @Override
    public InvocationHandlerFactory enrich(InvocationHandlerFactory factory) {
        return handshake.around(factory);
    }

    @Override
    public Encoder enrich(Encoder encoder) {
        return handshake.around(encoder);
    }

    @Override
    public RequestInterceptor enrich(RequestInterceptor interceptor) {
        return handshake.around(interceptor);
    }
}
