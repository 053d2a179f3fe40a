package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.server.ExactPolicy;
import dev.avrohttp.internal.web.server.Problem;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Shows a request in the exact form to Spring as one with JSON. It is the last filter, so that the others see what is on the wire.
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
        if (!ExactHeaders.isExact(request.getContentType())
                || !(request instanceof HttpServletRequest http && response instanceof HttpServletResponse answer)) {
            chain.doFilter(request, response);
            return;
        }
        Limits limits = context.get().limits();
        ExactPolicy policy =
                new ExactPolicy(context.get(), new ServletExchange(new ServletRequestAttributes(http, answer)));
        try (MemoryAccount account = context.get().budget().open()) {
            JsonRequest shown;
            try {
                Bytes wire = Bytes.read(
                        http.getInputStream(),
                        http.getContentLengthLong(),
                        limits.maxBodySize(),
                        () -> limits.bodyTooLarge("more"),
                        account);
                shown = new JsonRequest(http, policy.receive(wire, account), wire);
            } catch (Fault fault) {
                // A client that is still sending when the connection closes never sees the answer.
                BodyReader.drain(
                        http.getInputStream(), 2L * Math.max(limits.maxBodySize(), Limits.DEFAULT.maxBodySize()));
                ProblemResolver.render(new Problem(policy.refusal(fault)), answer);
                return;
            }
            http.setAttribute(JsonRequest.ATTRIBUTE, shown);
            try {
                chain.doFilter(shown, response);
            } finally {
                http.removeAttribute(JsonRequest.ATTRIBUTE);
            }
        }
    }
}
