package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegistrySettings;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** Turns Confluent's connection settings into a registry. */
final class ConnectionProperties {
    private static final String URL = "schema.registry.url";
    private static final String SSL = "schema.registry.ssl.";

    private final ClientProperties properties;

    ConnectionProperties(ClientProperties properties) {
        this.properties = properties;
    }

    /** Whether the client uses the application's registry. Another one must not be sent the application's credentials. */
    boolean uses(CachedRegistry application) {
        return urls().isEmpty() || urls().equals(application.kafkaSettings().urls());
    }

    private List<URI> urls() {
        String urls = properties.text(URL);
        try {
            return urls == null ? List.of() : RegistrySettings.parseUrls(urls);
        } catch (IllegalArgumentException ex) {
            throw ClientProperties.refusal(
                    URL, "cannot be used. " + String.valueOf(ex.getMessage()).replaceAll("\\.$", ""));
        }
    }

    /** Applies the client's own settings over those of {@code shared}. Returns null if neither has a URL. */
    @Nullable
    CachedRegistry registry(@Nullable CachedRegistry shared, Limits limits) {
        RegistrySettings base = shared != null
                ? shared.kafkaSettings()
                : new RegistrySettings(urls(), null, null, Map.of(), client -> {}, CachedRegistry.KAFKA_TIMEOUT);
        String userInfo = userInfo();
        String token = properties.text(properties.connectionName("bearer.auth.token"));
        boolean ownLogin = userInfo != null || token != null;
        int connect = properties.number(properties.connectionName("http.connect.timeout.ms"), 1, 0);
        int read = properties.number(properties.connectionName("http.read.timeout.ms"), 1, 0);
        Consumer<HttpClient.Builder> client = base.client();
        for (Consumer<HttpClient.Builder> step : clientSteps(connect)) {
            client = client.andThen(step);
        }
        RegistrySettings settings = new RegistrySettings(
                base.urls(),
                ownLogin ? userInfo : base.userInfo(),
                ownLogin ? token : base.token(),
                headers(),
                client,
                (read == 0 ? base.timeout() : Duration.ofMillis(read)).plusMillis(connect));
        int maxSchemas = properties.number("max.schemas.per.subject", 1, CachedRegistry.MAX_SCHEMAS);
        if (settings.equals(base) && shared != null && maxSchemas == CachedRegistry.MAX_SCHEMAS) {
            return shared;
        }
        return settings.urls().isEmpty() ? null : new CachedRegistry(settings, limits, maxSchemas);
    }

    private @Nullable String userInfo() {
        String name = properties.connectionName("basic.auth.credentials.source");
        String source = properties.choice(name, "", "URL", "USER_INFO");
        String userInfo = properties.text(properties.connectionName("basic.auth.user.info"));
        if (userInfo == null && "USER_INFO".equals(source)) {
            throw ClientProperties.refusal(name, "is USER_INFO, so basic.auth.user.info must be set too");
        }
        return "URL".equals(source) ? null : userInfo;
    }

    private Map<String, String> headers() {
        Map<String, String> headers = new HashMap<>();
        header(headers, "target-sr-cluster", properties.connectionName("bearer.auth.logical.cluster"));
        header(headers, "Confluent-Identity-Pool-Id", properties.connectionName("bearer.auth.identity.pool.id"));
        properties.under("request.header.").keySet().forEach(name -> header(headers, name, "request.header." + name));
        return headers;
    }

    private void header(Map<String, String> headers, String name, String property) {
        String value = properties.text(property);
        if (value != null) {
            try {
                HttpRequest.newBuilder().header(name, value);
            } catch (IllegalArgumentException quotesTheValue) {
                throw ClientProperties.refusal(property, "is not a header that Java's HTTP client can send");
            }
            headers.put(name, value);
        }
    }

    private List<Consumer<HttpClient.Builder>> clientSteps(int connectMillis) {
        List<Consumer<HttpClient.Builder>> steps = new ArrayList<>();
        if (connectMillis > 0) {
            steps.add(client -> client.connectTimeout(Duration.ofMillis(connectMillis)));
        }
        String host = properties.text(properties.connectionName("proxy.host"));
        int port = properties.number(properties.connectionName("proxy.port"), -1, -1);
        if ((host == null) != (port < 0) || port > 65_535) {
            throw ClientProperties.refusal("proxy.host", "and a valid proxy.port must be set together");
        } else if (host != null) {
            steps.add(client -> client.proxy(ProxySelector.of(InetSocketAddress.createUnresolved(host, port))));
        }
        Map<String, Object> ssl = new HashMap<>();
        properties.under(SSL).forEach((name, value) -> ssl.put("ssl." + name, value));
        if (!ssl.isEmpty()) {
            steps.add(ssl(ssl));
        }
        return steps;
    }

    /** The settings are Kafka's own under another prefix, so Kafka's own code loads the stores. */
    private static Consumer<HttpClient.Builder> ssl(Map<String, Object> given) {
        ConfigDef definition = new ConfigDef().withClientSslSupport();
        given.forEach((name, value) -> {
            if (!definition.names().contains(name) || name.equals("ssl.engine.factory.class")) {
                throw ClientProperties.refusal("schema.registry." + name, "is not supported");
            }
            if (name.equals("ssl.endpoint.identification.algorithm")
                    && !value.toString().equalsIgnoreCase("https")) {
                throw ClientProperties.refusal(
                        "schema.registry." + name,
                        "must be https, because the registry's host name is always checked against its certificate");
            }
        });
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            Map<String, Object> parsed = definition.parse(given);
            factory.configure(parsed);
            SSLContext context = factory.sslContext();
            SSLParameters parameters = new SSLParameters(
                    names(parsed.get("ssl.cipher.suites")), names(parsed.get("ssl.enabled.protocols")));
            return client -> client.sslContext(context).sslParameters(parameters);
        } catch (KafkaException ex) {
            throw new KafkaException("The Kafka properties " + SSL + "* cannot be used: " + ex.getMessage(), ex);
        }
    }

    private static String @Nullable [] names(@Nullable Object list) {
        return list instanceof List<?> names && !names.isEmpty()
                ? names.stream().map(String::valueOf).toArray(String[]::new)
                : null;
    }
}
