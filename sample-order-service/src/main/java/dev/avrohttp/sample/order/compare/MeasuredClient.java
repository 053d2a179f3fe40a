package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executors;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** Calls the confirmation service in a chosen variant, and counts the bytes of both bodies as they cross the socket. */
final class MeasuredClient {
    private static final String COUNTS = "counts";

    private final RestClient client;

    MeasuredClient(RestClient.Builder builder, String url) {
        JdkClientHttpRequestFactory factory = new JdkClientHttpRequestFactory(
                HttpClient.newBuilder()
                        .version(HttpClient.Version.HTTP_1_1)
                        .connectTimeout(Duration.ofSeconds(1))
                        .build(),
                // By default the factory starts a thread for each request, and that time would be measured too.
                Executors.newCachedThreadPool(MeasuredClient::daemon));
        factory.setReadTimeout(Duration.ofSeconds(5));
        // Otherwise the client would ask for gzip on every call, and undo it before it could be counted.
        factory.enableCompression(false);
        this.client = builder.baseUrl(url)
                .requestFactory(factory)
                .requestInterceptor((request, body, execution) -> {
                    ClientHttpResponse response = execution.execute(request, body);
                    if (request.getAttributes().get(COUNTS) instanceof Counts counts) {
                        counts.requests++;
                        counts.requestBytes = body.length;
                        counts.responseBytes = response.getHeaders().getContentLength();
                    }
                    return response;
                })
                .build();
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "request-writer");
        thread.setDaemon(true);
        return thread;
    }

    private static final class Counts {
        private int requests;
        private int requestBytes;
        private long responseBytes;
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
        Counts counts = new Counts();
        long start = System.nanoTime();
        ResponseEntity<OrderConfirmation> response = client.post()
                .uri("/confirmations")
                .headers(variant::ask)
                .attribute(COUNTS, counts)
                .body(order)
                .retrieve()
                .toEntity(OrderConfirmation.class);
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
