package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import java.time.Duration;
import java.util.Objects;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.EntityDetails;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** Calls the confirmation service in a chosen variant, and counts the bytes of both bodies as they cross the socket. */
final class MeasuredClient {
    /** Apache's client makes a call on its caller's thread. */
    private static final ThreadLocal<Counts> COUNTS = ThreadLocal.withInitial(Counts::new);

    private final RestClient client;

    MeasuredClient(RestClient.Builder builder, String url) {
        // Each of the JDK's two clients adds about a millisecond to a call: one changes threads, and one probes its
        // connection.
        HttpComponentsClientHttpRequestFactory factory = new HttpComponentsClientHttpRequestFactory(HttpClients.custom()
                // Otherwise the client would ask for gzip on every call, and undo it before it could be counted.
                .disableContentCompression()
                .disableAutomaticRetries()
                // Spring's interceptors are shown JSON in automatic mode. These two see what crosses the socket.
                .addRequestInterceptorLast((request, body, context) -> {
                    COUNTS.get().requests++;
                    COUNTS.get().requestBytes = (int) lengthOf(body);
                })
                .addResponseInterceptorFirst((response, body, context) -> COUNTS.get().responseBytes = lengthOf(body))
                .build());
        factory.setReadTimeout(Duration.ofSeconds(5));
        // Buffering gives every request a length.
        this.client = builder.baseUrl(url)
                .requestFactory(new BufferingClientHttpRequestFactory(factory))
                .build();
    }

    private static long lengthOf(@Nullable EntityDetails body) {
        return body == null ? 0 : body.getContentLength();
    }

    private static final class Counts {
        private int requests;
        private int requestBytes;
        private long responseBytes;
    }

    /** {@code requests} is 2 when the other side had to be told the schema; the sizes are those of the last. */
    record Call(
            String format, int requests, int requestBytes, long responseBytes, double millis, Object confirmation) {}

    Call send(Order order, Variant variant) {
        boolean plain = variant == Variant.AUTOMATIC;
        Object body = plain ? PlainOrder.of(order) : order;
        Class<?> answer = plain ? PlainOrder.Confirmation.class : OrderConfirmation.class;
        Counts counts = new Counts();
        COUNTS.set(counts);
        long start = System.nanoTime();
        ResponseEntity<?> response = client.post()
                .uri(plain ? "/confirmations/plain" : "/confirmations")
                .headers(variant::ask)
                .body(body)
                .retrieve()
                .toEntity(answer);
        double millis = (System.nanoTime() - start) / 1e6;
        return new Call(
                variant.label,
                counts.requests,
                counts.requestBytes,
                counts.responseBytes,
                millis,
                Objects.requireNonNull(response.getBody()));
    }
}
