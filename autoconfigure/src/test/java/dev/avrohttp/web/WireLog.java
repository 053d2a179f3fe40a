package dev.avrohttp.web;

import dev.avrohttp.support.Stock;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Notes the framing, coding and status of each exchange of a servlet application, as in "bare gzip -> 200 container". */
public class WireLog implements Filter {

    private final BlockingQueue<String> exchanges = new LinkedBlockingQueue<>();
    private final AtomicInteger begun = new AtomicInteger();

    @Override
    public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = onTheWire(in);
        HttpServletResponse response = (HttpServletResponse) out;
        begun.incrementAndGet();
        try {
            chain.doFilter(in, out);
        } finally {
            exchanges.add(form(request.getContentType(), request.getHeader("Content-Encoding")) + " -> "
                    + response.getStatus() + " "
                    + form(
                            response.getContentType(),
                            response.getHeader(
                                    response.containsHeader("Avro-Encoding") ? "Avro-Encoding" : "Content-Encoding")));
        }
    }

    /** A filter is shown the exact form as JSON, but the container's own request has the wire's headers. */
    public static HttpServletRequest onTheWire(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper
                ? onTheWire(wrapper.getRequest())
                : (HttpServletRequest) request;
    }

    private static String form(String type, String coding) {
        String framing = type == null
                ? "none"
                : type.contains("exact")
                        ? "exact"
                        : type.contains("container")
                                ? "container"
                                : type.contains("json") ? "json" : type.contains("avro") ? "bare" : "other";
        return coding == null ? framing : framing + " " + coding.replaceAll("-\\p{XDigit}+$", "");
    }

    /** Returns the exchanges since the last call. A client may have its answer before the filter has ended. */
    public List<String> take() {
        return Stream.generate(() -> Stock.unchecked(() -> exchanges.poll(10, TimeUnit.SECONDS)))
                .limit(begun.getAndSet(0))
                .toList();
    }
}
