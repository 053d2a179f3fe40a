package dev.avrohttp.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.JsonTrees;
import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.codec.bytes.Limits;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends requests to the registry. It alone holds the credentials, and puts neither them nor the URL in a message. */
public final class RegistryConnection {
    private static final String TYPE = "application/vnd.schemaregistry.v1+json";

    private final String base;
    private final @Nullable String authorization;
    private final Duration timeout;
    private final long maxAnswer;
    private final Supplier<HttpClient> client;

    /** {@code userInfo} is {@code user:password}, which the URL may also hold. A token goes before either. */
    public RegistryConnection(
            String url,
            @Nullable String userInfo,
            @Nullable String token,
            Consumer<HttpClient.Builder> ssl,
            Duration timeout,
            Limits limits) {
        URI uri = parse(url);
        String basic = userInfo == null ? uri.getUserInfo() : userInfo;
        if (token != null && !token.strip().matches("[!-~]+")) {
            throw new IllegalArgumentException("The schema registry's token must be printable ASCII with no spaces.");
        }
        String authority = uri.getRawAuthority().substring(uri.getRawAuthority().lastIndexOf('@') + 1);
        this.base = uri.getScheme() + "://" + authority + uri.getRawPath().replaceAll("/+$", "");
        this.authorization = token != null
                ? "Bearer " + token.strip()
                : basic == null ? null : "Basic " + Base64.getEncoder().encodeToString(basic.getBytes(UTF_8));
        this.timeout = timeout;
        // The schema comes as a JSON string, with its quotes escaped.
        this.maxAnswer = 3L * limits.maxSchemaSize() + 65_536;
        this.client = new Lazy<>(() -> client(ssl, timeout));
    }

    private static URI parse(String url) {
        try {
            URI uri = new URI(url.strip());
            if (uri.getHost() != null && List.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
                return uri;
            }
        } catch (URISyntaxException quotesTheUrl) {
            // Refused below.
        }
        throw new IllegalArgumentException(
                "The schema registry's URL must be one http or https URL, such as http://localhost:8085.");
    }

    private static HttpClient client(Consumer<HttpClient.Builder> ssl, Duration timeout) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
        ssl.accept(builder);
        return builder.build();
    }

    /** An answer about the request. Any other, from a refused login to a server's error, is an outage. */
    record Answer(int status, JsonNode body) {
        boolean isOk() {
            return status == 200;
        }

        /** Confluent explains itself in {@code messages} or {@code message}, and Apicurio in {@code reason}. */
        String reason() {
            JsonNode words = Stream.of("messages", "reason", "message")
                    .map(body::path)
                    .filter(node -> !node.isEmpty() || node.isTextual())
                    .findFirst()
                    .orElse(null);
            return words == null
                    ? "status " + status
                    : Excerpt.of(words.isTextual() ? words.textValue() : words.toString(), 1000);
        }
    }

    /** With a schema it is a POST, else a GET. */
    Answer send(String path, @Nullable String schema) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(timeout)
                .header("Accept", TYPE + ", application/json");
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        if (schema != null) {
            request.header("Content-Type", TYPE)
                    .POST(HttpRequest.BodyPublishers.ofByteArray(JsonTrees.write(Map.of("schema", schema))));
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int status = statusOf(client.get()
                .sendAsync(
                        request.build(),
                        HttpResponse.BodyHandlers.ofByteArrayConsumer(piece -> piece.ifPresent(bytes -> {
                            if (body.size() <= maxAnswer) {
                                body.writeBytes(bytes);
                            }
                        }))));
        if (!List.of(200, 404, 405, 409, 422).contains(status)) {
            throw unavailable("the status " + status)
                    .hint(status == 401 || status == 403 ? "Check the credentials." : "Try again later.");
        }
        try {
            return new Answer(status, JsonTrees.read(body.toString(UTF_8)));
        } catch (IllegalArgumentException ex) {
            throw unavailable("the status " + status + " with a body that is too long or not JSON");
        }
    }

    private int statusOf(CompletableFuture<HttpResponse<Void>> response) {
        try {
            return response.get(timeout.toMillis(), TimeUnit.MILLISECONDS).statusCode();
        } catch (TimeoutException ex) {
            throw unavailable("none within " + timeout.toMillis() + " ms");
        } catch (ExecutionException ex) {
            throw unavailable("that it cannot be reached ("
                    + Objects.requireNonNullElse(ex.getCause(), ex).getClass().getSimpleName() + ")");
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw unavailable("that the wait was interrupted");
        } finally {
            response.cancel(true);
        }
    }

    static Fault unavailable(String found) {
        return Fault.of(AvroHttpException.Reason.REGISTRY_UNAVAILABLE, "an answer from the schema registry", found);
    }
}
