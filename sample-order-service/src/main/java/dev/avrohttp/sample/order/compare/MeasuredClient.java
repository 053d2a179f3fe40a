package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Objects;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** Calls the confirmation service in a chosen variant, and counts the bytes of both bodies as they cross the socket. */
@Component
class MeasuredClient {
    private static final String SENT = "sent";

    private final RestClient client;

    MeasuredClient(RestClient.Builder builder, @Value("${confirmations.url}") String url) {
        JdkClientHttpRequestFactory factory = new JdkClientHttpRequestFactory(HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(1))
                .build());
        factory.setReadTimeout(Duration.ofSeconds(5));
        // Otherwise the client would ask for gzip on every call, and undo it before it could be counted.
        factory.enableCompression(false);
        this.client = builder.baseUrl(url)
                .requestFactory(factory)
                .requestInterceptor((request, body, execution) -> {
                    if (request.getAttributes().get(SENT) instanceof Sent sent) {
                        sent.requests++;
                        sent.bytes = body.length;
                    }
                    return execution.execute(request, body);
                })
                .build();
    }

    private static final class Sent {
        private int requests;
        private int bytes;
    }

    /** {@code requests} is 2 when the other side had to be told the schema; the sizes are those of the last. */
    record Call(
            String format,
            int requests,
            int requestBytes,
            long responseBytes,
            double millis,
            OrderConfirmation confirmation) {}

    Call send(Order order, Variant variant) {
        Sent sent = new Sent();
        long start = System.nanoTime();
        ResponseEntity<OrderConfirmation> response = client.post()
                .uri("/confirmations")
                .headers(variant::ask)
                .attribute(SENT, sent)
                .body(order)
                .retrieve()
                .toEntity(OrderConfirmation.class);
        double millis = (System.nanoTime() - start) / 1e6;
        return new Call(
                variant.label,
                sent.requests,
                sent.bytes,
                response.getHeaders().getContentLength(),
                millis,
                Objects.requireNonNull(response.getBody()));
    }
}
