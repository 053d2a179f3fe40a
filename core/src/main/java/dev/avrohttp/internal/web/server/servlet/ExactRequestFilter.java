package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.server.ExactExchange;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * The outermost filter. It shows a request in the exact form as one with JSON, and hides the offer, so that every other filter sees what it
 * would without the library. Other requests pass untouched.
 */
public final class ExactRequestFilter implements Filter {
    private final Supplier<AvroHttpContext> context;

    /** A filter is made before most beans, so this one asks for the codec later. */
    public ExactRequestFilter(Supplier<AvroHttpContext> context) {
        this.context = new Lazy<>(context);
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!(request instanceof HttpServletRequest http && response instanceof HttpServletResponse answer)
                || (http.getHeader(Offer.HEADER) == null && !ExactHeaders.isExact(http.getContentType()))) {
            chain.doFilter(request, response);
        } else if (request.getAttribute(ExactExchange.ATTRIBUTE) instanceof ServletExactExchange begun) {
            // The container starts an error page from its own request.
            chain.doFilter(new JsonRequest(http, begun), response);
        } else {
            ServletExactExchange exchange = new ServletExactExchange(context.get(), http, answer);
            if (exchange.hasExactBody() && !isForSpring(http)) {
                exchange.refuse("This route does not read the exact form.");
            }
            exchange.run(chain);
        }
    }

    /** Of another servlet, nothing shows whether its handler has run. */
    private static boolean isForSpring(HttpServletRequest request) {
        String name = request.getHttpServletMapping().getServletName();
        ServletRegistration servlet = name.equals("dispatcherServlet")
                ? null
                : request.getServletContext().getServletRegistration(name);
        return servlet == null || servlet.getClassName().endsWith("DispatcherServlet");
    }
}
