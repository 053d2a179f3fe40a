package dev.avrohttp.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends requests to the registry. It puts neither the credentials nor the URL in a message. */
final class RegistryConnection {
    private static final String TYPE = "application/vnd.schemaregistry.v1+json";

    private final RegistrySettings settings;
    private final long maxAnswer;
    private final Supplier<HttpClient> client;

    /** The index of the URL that answered last, which is asked first. */
    private volatile int current;

    RegistryConnection(RegistrySettings settings, Limits limits) {
        this.settings = settings;
        // The schema comes as a JSON string, with its quotes escaped.
        this.maxAnswer = 3L * limits.maxSchemaSize() + 65_536;
        this.client = new Lazy<>(() -> {
            HttpClient.Builder builder =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(settings.timeout());
            settings.client().accept(builder);
            return builder.build();
        });
    }

    /** An answer about the request. Any other, from a refused login to a server's error, is an outage. */
    record Answer(int status, JsonNode body) {
        boolean isOk() {
            return status == 200;
        }

        /** These are the codes for a subject, a version and a schema that do not exist. */
        boolean isAbsence() {
            return status == 404
                    && List.of(40401, 40402, 40403)
                            .contains(body.path("error_code").asInt());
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

    /** Returns null if the registry says that it has no such thing. */
    @Nullable
    JsonNode get(String path) {
        Answer answer = send(path, null);
        if (!answer.isOk() && !answer.isAbsence()) {
            throw unavailable("refuses the look-up: " + answer.reason());
        }
        return answer.isOk() ? answer.body() : null;
    }

    /** With a body it is a POST, else a GET. A 404 that is not the registry's own is an outage, such as a gateway's. */
    Answer send(String path, @Nullable Map<String, Object> body) {
        return send(path, body, answer -> answer.isAbsence() || (answer.status() != 404 && answer.status() != 405));
    }

    /** The same, for a path that not every registry has. */
    Answer probe(String path, @Nullable Map<String, Object> body) {
        return send(path, body, answer -> true);
    }

    /** Each server is tried once. */
    private Answer send(String path, @Nullable Map<String, Object> body, Predicate<Answer> fromRegistry) {
        int first = current;
        int count = settings.urls().size();
        for (int tried = 1; ; tried++) {
            int index = (first + tried - 1) % count;
            try {
                Answer answer = send(request(settings.urls().get(index), path, body));
                if (!fromRegistry.test(answer)) {
                    throw unavailable(
                                    "answered with status " + answer.status() + " and none of a registry's error codes")
                            .hint("Check the URL's path.");
                }
                current = index;
                return answer;
            } catch (Fault outage) {
                if (tried == count) {
                    throw outage;
                }
            }
        }
    }

    private HttpRequest request(URI url, String path, @Nullable Map<String, Object> body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(
                        url.getScheme() + "://" + RegistrySettings.hostAndPort(url) + url.getRawPath() + path))
                .timeout(settings.timeout())
                .header("Accept", TYPE + ", application/json")
                // Confluent's server keeps its newer members, such as a schema's GUID, from clients that do not say
                // this.
                .header("Confluent-Accept-Unknown-Properties", "true");
        String token = settings.token();
        String basic = settings.userInfo() == null ? url.getUserInfo() : settings.userInfo();
        if (token != null) {
            request.header("Authorization", "Bearer " + token.strip());
        } else if (basic != null) {
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(basic.getBytes(UTF_8)));
        }
        if (body != null) {
            request.header("Content-Type", TYPE).POST(HttpRequest.BodyPublishers.ofByteArray(JsonTrees.write(body)));
        }
        settings.headers().forEach(request::setHeader);
        return request.build();
    }

    private Answer send(HttpRequest request) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int status = statusOf(client.get()
                .sendAsync(
                        request,
                        HttpResponse.BodyHandlers.ofByteArrayConsumer(piece -> piece.ifPresent(bytes -> {
                            if (body.size() <= maxAnswer) {
                                body.writeBytes(bytes);
                            }
                        }))));
        if (!List.of(200, 404, 405, 409, 422).contains(status)) {
            throw unavailable("answered with status " + status)
                    .hint(
                            status == 401 || status == 403
                                    ? "Check the credentials."
                                    : status / 100 == 3
                                            ? "That is a redirect, which is not followed. Set the URL to where it leads."
                                            : "Try again later.");
        }
        try {
            return new Answer(status, JsonTrees.read(body.toString(UTF_8)));
        } catch (IllegalArgumentException ex) {
            throw unavailable("answered with status " + status + " and a body that is too long or not JSON");
        }
    }

    private int statusOf(CompletableFuture<HttpResponse<Void>> response) {
        long millis = settings.timeout().toMillis();
        try {
            return response.get(millis, TimeUnit.MILLISECONDS).statusCode();
        } catch (TimeoutException ex) {
            throw unavailable("did not answer within " + millis + " ms");
        } catch (ExecutionException ex) {
            throw unavailable("cannot be reached ("
                    + Objects.requireNonNullElse(ex.getCause(), ex).getClass().getSimpleName() + ")");
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw unavailable("had not answered when the thread was interrupted");
        } finally {
            response.cancel(true);
        }
    }

    static Fault unavailable(String predicate) {
        return Fault.stating(AvroHttpException.Reason.REGISTRY_UNAVAILABLE, "The schema registry " + predicate + ".");
    }
}
