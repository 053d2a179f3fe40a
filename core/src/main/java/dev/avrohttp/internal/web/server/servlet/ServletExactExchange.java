package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.ExactInputStream;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.Wrappers;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.server.CallStack;
import dev.avrohttp.internal.web.server.ExactExchange;
import dev.avrohttp.internal.web.server.Problem;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.condition.ConsumesRequestCondition;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;

/** The {@link ExactExchange} of a servlet container. It finds the onlookers among the wrappers that the filters have added. */
final class ServletExactExchange extends ExactExchange {
    private static final Wrappers<ServletRequestWrapper> REQUESTS =
            new Wrappers<>(ServletRequestWrapper.class, ServletRequestWrapper::getRequest, "getInputStream");
    private static final Wrappers<ServletResponseWrapper> RESPONSES =
            new Wrappers<>(ServletResponseWrapper.class, ServletResponseWrapper::getResponse, "getOutputStream");

    private final HttpServletRequest wire;
    private final JsonRequest request;
    private final ExactResponse response;
    private final @Nullable ExactInputStream exactBody;
    private @Nullable JsonRequestBody body;
    private volatile boolean handedToJackson;
    private boolean resolving;

    ServletExactExchange(AvroHttpContext context, HttpServletRequest request, HttpServletResponse response) {
        this(context, request, response, new ServletExchange(new ServletRequestAttributes(request, response)));
    }

    private ServletExactExchange(
            AvroHttpContext context, HttpServletRequest request, HttpServletResponse response, ServletExchange onWire) {
        super(context, onWire, request.getHeader(Offer.HEADER), request.getContentType());
        this.wire = request;
        this.request = new JsonRequest(request, this);
        this.response = new ExactResponse(response, onWire, this);
        this.exactBody = hasExactBody() ? new ExactBody() : null;
    }

    private final class ExactBody extends ExactInputStream {
        @Override
        protected InputStream wire() throws IOException {
            return wire.getInputStream();
        }

        @Override
        protected ReceivedExactBody unframe(InputStream in) throws IOException {
            Limits limits = context.limits();
            return receive(Bytes.read(
                    in, wire.getContentLengthLong(), limits.maxBodySize(), () -> limits.bodyTooLarge("more"), account));
        }

        @Override
        protected void check(ReceivedExactBody received) {
            if (!received.wasReadAsValue()) {
                received.checkSmall();
            }
        }

        @Override
        protected void failed(Fault fault) {
            refuse(fault);
        }
    }

    /** Passes the request down the chain, and answers it itself if the client is to send it again. */
    void run(FilterChain chain) throws IOException, ServletException {
        wire.setAttribute(ATTRIBUTE, this);
        Obstacle ahead = isWatched() ? context.automatic().onlookers().checkWrappers(wire, REQUESTS) : null;
        if (ahead != null) {
            watchedBy(ahead);
            if (hasExactBody()) {
                refuse("A filter ahead of the library's own needs JSON.");
            }
        }
        try {
            if (refusal() == null) {
                chain.doFilter(request, response);
            }
        } catch (IOException | ServletException | RuntimeException ex) {
            answering(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
            if (refusal() == null) {
                response.takeAnswerBack();
                throw ex;
            }
        } finally {
            // A handler that answers later holds its argument until then.
            if (account.holdsAny()) {
                ServletExchange.whenComplete(wire, account::close);
            }
        }
        Problem refusal = refusal();
        if (refusal != null && !response.isCommitted() && !wire.isAsyncStarted()) {
            BodyReader.drain(wire.getInputStream(), drainLimit());
            response.send(refusal);
        }
    }

    @Override
    protected void changed() {
        response.restoreHeaders();
    }

    /** The stream that the application gets. */
    ServletInputStream body() throws IOException {
        resolving = false;
        if (body == null) {
            body = exactBody != null
                    ? JsonRequestBody.exact(exactBody, this)
                    : JsonRequestBody.json(wire.getInputStream(), this);
        }
        return body;
    }

    /** Is called by whoever reads more of the body than its first byte. */
    void noteRead() {
        if (!handedToJackson && !hasOnlooker()) {
            watchedBy(CallStack.reader(onlookerOnStack()));
        }
    }

    /** Returns the nearest filter, interceptor or advice, or else whatever else has asked. */
    private static @Nullable Class<?> onlookerOnStack() {
        Class<?> found = CallStack.nearest(type -> !Filter.class.isAssignableFrom(type)
                && !HandlerInterceptor.class.isAssignableFrom(type)
                && !RequestBodyAdvice.class.isAssignableFrom(type)
                && !DispatcherServlet.class.isAssignableFrom(type));
        return found == null || DispatcherServlet.class.isAssignableFrom(found)
                ? CallStack.nearest(type -> CallStack.isPlumbing(type) || ServletRequest.class.isAssignableFrom(type))
                : found;
    }

    /** Spring is about to look at the headers, and then to open the body. */
    void beginResolving() {
        resolving = body == null;
    }

    /**
     * Whether it is Spring that asks for the body's length. It does so twice for every request, only to see that there is a header. Working the
     * length out for that would decode a body before it is authenticated, and cost what the exact form gains.
     */
    boolean isOnlySpringAsking() {
        // Two looks at the stack took a twentieth of a call. Anyone else who asks at these moments has kept the route
        // from being invited.
        boolean mapping = wire.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) != null
                && wire.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) == null;
        if (hasExactBody() && (resolving || mapping)) {
            return true;
        }
        Class<?> caller = CallStack.nearest(type -> type != ServletServerHttpRequest.class
                && (type == ServletExactExchange.class
                        || ServletRequest.class.isAssignableFrom(type)
                        || type.getName().startsWith("org.springframework.http.")
                        || type.getName().startsWith("org.springframework.util.")));
        return caller == ServletServerHttpRequest.class || caller == ConsumesRequestCondition.class;
    }

    /** Returns the length of the JSON to an onlooker, or -1 if there is none. */
    long length() {
        if (!hasOnlooker()) {
            watchedBy(CallStack.reader(onlookerOnStack()));
        }
        if (exactBody == null) {
            return wire.getContentLengthLong();
        }
        return exactBody.checkedBody() == null ? -1 : jsonLength();
    }

    /**
     * Is called as a converter is about to get the body. Returns what has come between, if anything has.
     *
     * @param outermost the request as Spring MVC has it
     */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Obstacle handOver(HttpInputMessage message, HttpServletRequest outermost) throws IOException {
        handedToJackson = true;
        if (body != null && message.getBody() == body) {
            return body.isAtStart() ? null : CallStack.reader(null);
        }
        Obstacle wrapper = context.automatic().onlookers().checkWrappers(outermost, REQUESTS, request);
        if (wrapper != null) {
            return wrapper;
        }
        // Every wrapper is binary-safe. Spring has put a stream of its own around theirs, unless an advice has replaced
        // the message.
        return message.getClass().getName().startsWith("org.springframework.web.servlet.")
                ? null
                : Obstacle.of(JsonReason.CONVERTER);
    }

    /** Refuses a body that cannot be given as JSON, while its client can still be asked for another. */
    void releaseAsJson() {
        if (exactBody != null && refusal() == null) {
            exactBody.checkedBody();
        }
        releaseToHandler();
    }

    /** Returns what could see the bytes that are written to a response, if anything could. */
    @Nullable
    Obstacle onlookerOf(ServerHttpResponse message) {
        ServletResponse outermost = ((ServletServerHttpResponse) message).getServletResponse();
        return context.automatic().onlookers().checkWrappers(outermost, RESPONSES, response);
    }

    ExactResponse response() {
        return response;
    }
}
