package dev.avrohttp.support;

import dev.avrohttp.internal.web.client.CallTarget;
import dev.avrohttp.internal.web.client.Route;
import java.net.URI;
import org.springframework.http.HttpMethod;

/** The one route of a call that has no client. */
public final class FixedTarget implements CallTarget {
    @Override
    public Route route() {
        return Route.of(HttpMethod.POST, address(), null);
    }

    @Override
    public URI address() {
        return URI.create("http://shop:80/orders");
    }
}
