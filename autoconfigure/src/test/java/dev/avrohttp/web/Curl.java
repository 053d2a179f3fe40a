package dev.avrohttp.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client that knows nothing of Avro. */
public final class Curl {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final HttpRequest.Builder request;

    public Curl(String url) {
        this.request = HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofSeconds(60));
    }

    public Curl header(String name, String value) {
        request.setHeader(name, value);
        return this;
    }

    public Curl accept(String type) {
        return header("Accept", type);
    }

    public Answer get() {
        return Stock.unchecked(() -> new Answer(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray())));
    }

    public Answer post(String type, String json) {
        return post(type, Notation.utf8(json));
    }

    public Answer post(String type, byte[] body) {
        request.POST(HttpRequest.BodyPublishers.ofByteArray(body));
        return header("Content-Type", type).get();
    }

    public Answer postChunked(String type, byte[] body) {
        request.POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)));
        return header("Content-Type", type).get();
    }

    public record Answer(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public byte[] bytes() {
            return response.body();
        }

        public String text() {
            return new String(bytes(), UTF_8);
        }

        public JsonNode json() {
            return JsonMapper.shared().readTree(bytes());
        }

        public String header(String name) {
            return String.join(", ", response.headers().allValues(name));
        }

        public Answer is(int status, String type) {
            assertThat(status() + " " + header("Content-Type")).as(this::text).isEqualTo(status + " " + type);
            return this;
        }

        public Answer isProblem(int status, String path, String... words) {
            is(status, "application/problem+json");
            assertThat(json().path("status").asInt()).isEqualTo(status);
            assertThat(json().path("path").asString()).isEqualTo(path);
            assertThat(json().path("detail").asString()).contains(words);
            return this;
        }
    }
}
