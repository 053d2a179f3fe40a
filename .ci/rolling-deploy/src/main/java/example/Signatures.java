package example;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.stereotype.Component;
import org.springframework.util.DigestUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Refuses a request to {@code /signed} whose bytes are not those that its caller has signed. */
@Component
class Signatures extends OncePerRequestFilter {
    static final ClientHttpRequestInterceptor SIGNER = (request, body, next) -> {
        request.getHeaders().set("Signature", DigestUtils.md5DigestAsHex(body));
        return next.execute(request, body);
    };

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !request.getRequestURI().equals("/signed");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        byte[] body = request.getInputStream().readAllBytes();
        if (!DigestUtils.md5DigestAsHex(body).equals(request.getHeader("Signature"))) {
            logger.info("wrong signature");
            response.sendError(HttpServletResponse.SC_UNAUTHORIZED);
            return;
        }
        ServletInputStream again = new Replay(new ByteArrayInputStream(body));
        chain.doFilter(
                new HttpServletRequestWrapper(request) {
                    @Override
                    public ServletInputStream getInputStream() {
                        return again;
                    }
                },
                response);
    }

    private static final class Replay extends ServletInputStream {
        private final ByteArrayInputStream in;

        Replay(ByteArrayInputStream in) {
            this.in = in;
        }

        @Override
        public int read() {
            return in.read();
        }

        @Override
        public boolean isFinished() {
            return in.available() == 0;
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            throw new UnsupportedOperationException();
        }
    }
}
