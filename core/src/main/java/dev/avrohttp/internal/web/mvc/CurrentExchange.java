package dev.avrohttp.internal.web.mvc;

import dev.avrohttp.internal.codec.bytes.ClassPath;
import dev.avrohttp.internal.web.protocol.Negotiation;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** What a converter needs of the request in hand, which Spring MVC does not pass to it. Outside a request there is none. */
interface CurrentExchange {
    boolean SERVLET = ClassPath.has("jakarta.servlet.ServletRequest");

    static @Nullable CurrentExchange get() {
        return SERVLET ? ServletExchange.current() : null;
    }

    static boolean isAnsweringError() {
        CurrentExchange exchange = get();
        return exchange != null && exchange.isError();
    }

    HttpHeaders requestHeaders();

    Negotiation negotiation(HttpHeaders response);

    /** Whether the request's Accept may name one of the synonyms of the Avro types. */
    boolean mayNameSynonym();

    boolean isError();

    /** Whether the handler has records as a parameter or as its result. */
    boolean handlerHasRecords();

    /** Whether the handler has a Jackson view on a parameter or on its result. */
    boolean handlerHasView();

    /** Whether the request may be sent again without harm. */
    boolean isSafe();

    void setResponseHeader(String name, String value);

    @Nullable
    Object attribute(String name);

    void setAttribute(String name, Object value);

    /** Runs when the exchange has ended, in whatever way. */
    void onEnd(Runnable action);
}
