package dev.avrohttp.automatic;

import com.sun.net.httpserver.HttpExchange;
import dev.avrohttp.support.Stock;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Peer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.http.HttpHeaders;

/** A proxy that notes what crosses the wire. Its target can be changed, as a deployment changes what stands behind an address. */
public final class Wiretap implements AutoCloseable {
    private static final Set<String> OWN = Set.of(
            "host", "connection", "content-length", "transfer-encoding", "upgrade", "http2-settings", "expect", "date");
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public final List<Exchange> exchanges = new CopyOnWriteArrayList<>();
    public volatile App target;

    /** While this is on, the connection ends halfway through each answer. */
    public volatile boolean cutsAnswers;

    private final Peer peer;

    public record Exchange(HttpHeaders request, byte[] sent, int status, HttpHeaders response, byte[] answered) {
        /** As in "container -> 200 bare". */
        @Override
        public String toString() {
            return form(request, sent) + " -> " + status + " " + form(response, answered);
        }

        private static String form(HttpHeaders headers, byte[] body) {
            if (body.length == 0 || !String.valueOf(headers.getContentType()).contains("avro")) {
                return body.length == 0 ? "none" : "json";
            }
            return !headers.getContentType().getSubtype().equals("avro-exact")
                    ? "avro"
                    : headers.containsHeader("Avro-Datum") ? "bare" : "container";
        }
    }

    public Wiretap(App first) throws IOException {
        target = first;
        peer = new Peer(this::pass);
    }

    private void pass(HttpExchange exchange) throws IOException {
        byte[] sent = exchange.getRequestBody().readAllBytes();
        HttpHeaders request = new HttpHeaders();
        exchange.getRequestHeaders().forEach(request::addAll);
        HttpRequest.Builder onward = HttpRequest.newBuilder(URI.create(target.url() + exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(sent));
        request.forEach((name, values) -> values.stream()
                .filter(value -> !OWN.contains(name.toLowerCase(Locale.ROOT)))
                .forEach(value -> onward.header(name, value)));
        HttpResponse<byte[]> answer =
                Stock.unchecked(() -> CLIENT.send(onward.build(), HttpResponse.BodyHandlers.ofByteArray()));
        HttpHeaders response = new HttpHeaders();
        answer.headers().map().forEach(response::addAll);
        OWN.forEach(response::remove);
        exchanges.add(new Exchange(request, sent, answer.statusCode(), response, answer.body()));
        response.forEach(exchange.getResponseHeaders()::put);
        if (cutsAnswers) {
            // In chunks, since HttpURLConnection takes the early end of any other body for a clean one.
            exchange.sendResponseHeaders(answer.statusCode(), 0);
            exchange.getResponseBody().write(answer.body(), 0, answer.body().length / 2);
            exchange.getResponseBody().flush();
            throw new IOException("The connection is cut");
        }
        try (exchange) {
            exchange.sendResponseHeaders(answer.statusCode(), answer.body().length == 0 ? -1 : answer.body().length);
            exchange.getResponseBody().write(answer.body());
        }
    }

    public String url() {
        return peer.url();
    }

    public Exchange last() {
        return exchanges.get(exchanges.size() - 1);
    }

    /** Returns the exchanges since the last call. */
    public List<String> take() {
        List<String> all = exchanges.stream().map(Exchange::toString).toList();
        exchanges.clear();
        return all;
    }

    @Override
    public void close() {
        peer.close();
    }
}
