package dev.avrohttp.internal.client;

import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.ClientCall;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Routes;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.RestClient;

/**
 * Runs the handshake around a blocking client's requests. It is an interceptor for a client that has others, so that
 * they see both attempts. For the rest it wraps the request factory, since any interceptor makes every body buffer.
 */
public final class Handshake implements ClientHttpRequestInterceptor {
    private static final String URI_TEMPLATE = RestClient.class.getName() + ".uriTemplate";

    private final Routes routes;

    public Handshake(Routes routes) {
        this.routes = routes;
    }

    ClientCall callOf(HttpRequest request) {
        Map<String, Object> attributes = request.getAttributes();
        Object template = attributes.get(URI_TEMPLATE);
        return (ClientCall) attributes.computeIfAbsent(
                ClientCall.ATTRIBUTE, key -> new ClientCall(routes, request.getMethod(), request.getURI(), template));
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        return exchange(request, again -> {
            if (again == null) {
                return execution.execute(request, body);
            }
            again.describe(request.getHeaders());
            return execution.execute(request, again.bytes().toArray());
        });
    }

    ClientHttpResponse exchange(HttpRequest request, Attempt attempt) throws IOException {
        if (!request.getAttributes().containsKey(ClientCall.ATTRIBUTE)
                && !ClientCall.acceptsBinary(request.getHeaders())) {
            return forConverter(attempt.send(null), SchemaMemory.NONE);
        }
        ClientCall call = callOf(request);
        // A connection pool may keep a request for good, and with it whatever its attributes reach.
        request.getAttributes().remove(ClientCall.ATTRIBUTE);
        call.listKnown(request.getHeaders());
        ClientHttpResponse response = first(request, attempt);
        Encoded again;
        try {
            again = call.retry(response.getStatusCode(), response.getHeaders());
        } catch (IOException | RuntimeException ex) {
            response.close();
            throw ex;
        }
        if (again != null) {
            response.close();
            response = attempt.send(again);
        }
        return forConverter(response, call);
    }

    /** HTTP clients report a failed upload in their own ways, or not at all if the server's answer comes first. */
    private static ClientHttpResponse first(HttpRequest request, Attempt attempt) throws IOException {
        ClientHttpResponse response;
        try {
            response = attempt.send(null);
        } catch (IOException | RuntimeException ex) {
            RuntimeException failure = StreamUpload.end(request);
            if (failure != null) {
                throw failure;
            }
            throw ex;
        }
        RuntimeException failure = StreamUpload.end(request);
        if (failure != null) {
            response.close();
            throw failure;
        }
        return response;
    }

    private static ClientHttpResponse forConverter(ClientHttpResponse response, SchemaMemory memory) {
        return Format.of(Format.contentType(response.getHeaders())) == null
                ? response
                : new CallResponse(response, memory);
    }

    /** Sends the request as it is, or with another body. */
    interface Attempt {
        ClientHttpResponse send(@Nullable Encoded body) throws IOException;
    }
}
