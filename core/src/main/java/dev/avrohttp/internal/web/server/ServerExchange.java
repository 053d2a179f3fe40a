package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.http.Vary;
import java.util.Collection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/** The facts of a request and its response, in either web stack. */
public interface ServerExchange {
    HttpHeaders requestHeaders();

    String method();

    /** As it is in the request line, decoded. */
    String path();

    /** The pattern that the request has been mapped by, if it has. */
    @Nullable
    Object pattern();

    int status();

    @Nullable
    Object attribute(String name);

    /** Returns null until the request has been mapped. */
    @Nullable
    Object handler();

    /** The types that the handler declares, if any. */
    @Nullable
    Collection<MediaType> produces();

    Collection<String> responseHeader(String name);

    /** Replaces all lines of a header; with null, removes them. */
    void setResponseHeader(String name, @Nullable String value);

    /** Has the response's {@code Vary} list these names, on one line with any others. */
    default void addVary(String names) {
        Collection<String> lines = responseHeader(HttpHeaders.VARY);
        if (lines.size() != 1 || !lines.contains(names)) {
            setResponseHeader(HttpHeaders.VARY, Vary.merge(Stream.concat(lines.stream(), Stream.of(names))));
        }
    }

    /** Returns null unless the request has an offer or a body in the exact form, and the outermost filter has seen that. */
    default @Nullable ExactExchange exact() {
        return (ExactExchange) attribute(ExactExchange.ATTRIBUTE);
    }

    /** The outermost filter hides the offer. A server that was set up by hand has no such filter. */
    default Offer offer() {
        ExactExchange exact = exact();
        return exact != null ? exact.offer() : Offer.of(requestHeaders());
    }

    /** Returns null if the exact form may be used at this request's address. */
    default @Nullable Obstacle checkAddress(AvroHttpContext context) {
        if (!context.automatic().hasAddresses()) {
            return null;
        }
        String host = requestHeaders().getFirst(HttpHeaders.HOST);
        return context.automatic().check(host == null ? null : host.replaceFirst(":\\d+$", ""), path());
    }

    /** Whether the application has set a header that holds only for the answer as it knows it. {@code pending} may not have reached this yet. */
    default boolean hasValidator(HttpHeaders pending) {
        for (String name : ExactHeaders.ABOUT_ANSWER) {
            if (pending.getFirst(name) != null || !responseHeader(name).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    default boolean isError() {
        return status() >= HttpStatus.BAD_REQUEST.value();
    }

    default RouteReport.Row row(AvroHttpContext context, boolean request) {
        return context.report().isEnabled()
                ? context.report().row(Side.SERVER, method(), pattern(), request)
                : RouteReport.Row.NONE;
    }
}
