package dev.avrohttp.benchmarks;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** A converter on a server, with no socket: it writes a response with its headers, and reads that as a request. */
final class ConverterCalls implements Codec {

    private final SmartHttpMessageConverter<Object> converter;
    private final ResolvableType type;
    private final MediaType accepted;
    private final Response response = new Response();
    private final MockHttpServletRequest request;
    private ServletRequestAttributes exchange;
    private boolean holdsMemory;

    ConverterCalls(SmartHttpMessageConverter<Object> converter, Class<?> type, String accept, String acceptEncoding) {
        this.converter = converter;
        this.type = ResolvableType.forClass(type);
        this.accepted = MediaType.valueOf(accept);
        Map<String, List<String>> headers =
                Map.of(HttpHeaders.ACCEPT, List.of(accept), HttpHeaders.ACCEPT_ENCODING, List.of(acceptEncoding));
        // The mock's own look-up costs several times what a web server's does.
        this.request = new MockHttpServletRequest() {
            @Override
            public void setAttribute(String name, @Nullable Object value) {
                holdsMemory = true;
                super.setAttribute(name, value);
            }

            @Override
            public Enumeration<String> getHeaders(String name) {
                return Collections.enumeration(headers.getOrDefault(name, List.of()));
            }
        };
        this.exchange = new ServletRequestAttributes(request);
        RequestContextHolder.setRequestAttributes(exchange);
    }

    /** The headers of the last body. */
    HttpHeaders headers() {
        return response.headers;
    }

    @Override
    public Bytes encode(Object value) throws IOException {
        response.body.reset();
        response.headers.clear();
        converter.write(value, type, accepted, response, null);
        return response.body.bytes();
    }

    @Override
    public Object decode(Bytes bytes) throws IOException {
        Object value = converter.read(
                type, new Request(response.headers, new ByteArrayInputStream(bytes.array(), 0, bytes.length())), null);
        // A large body keeps its share of the memory budget until its exchange ends.
        if (holdsMemory) {
            exchange.requestCompleted();
            request.clearAttributes();
            holdsMemory = false;
            exchange = new ServletRequestAttributes(request);
            RequestContextHolder.setRequestAttributes(exchange);
        }
        return value;
    }

    private record Request(HttpHeaders getHeaders, InputStream getBody) implements HttpInputMessage {}

    private static final class Response extends ServletServerHttpResponse {

        private final HttpHeaders headers = new HttpHeaders();
        private final ReusedOutput body = new ReusedOutput();

        Response() {
            super(new MockHttpServletResponse());
        }

        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public OutputStream getBody() {
            return body;
        }
    }
}
