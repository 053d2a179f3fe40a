package dev.avrohttp.internal.registry;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a registry. No message of this class quotes a URL or a credential.
 *
 * @param urls the servers of one registry, each of which may hold {@code user:password@}
 * @param userInfo {@code user:password}, which goes before a URL's own
 * @param token a bearer token, which goes before either
 * @param client sets up TLS or a proxy
 */
public record RegistrySettings(
        List<URI> urls,
        @Nullable String userInfo,
        @Nullable String token,
        Map<String, String> headers,
        Consumer<HttpClient.Builder> client,
        Duration timeout) {

    public RegistrySettings {
        if (token != null && !token.strip().matches("[!-~]+")) {
            throw new IllegalArgumentException("The schema registry's token must be printable ASCII with no spaces.");
        }
    }

    /** Parses URLs that are separated by commas. */
    public static List<URI> parseUrls(String urls) {
        // A password in a URL may have a comma too.
        return Stream.of(urls.split(",(?=\\s*(\\w+://|$))"))
                .map(RegistrySettings::parseUrl)
                .toList();
    }

    private static URI parseUrl(String url) {
        try {
            URI uri = new URI(url.strip().replaceAll("/+$", ""));
            if (List.of("http", "https").contains(String.valueOf(uri.getScheme())) && uri.getRawAuthority() != null) {
                if (uri.getHost() != null) {
                    return uri;
                }
                if (hostAndPort(uri).contains("_")) {
                    throw new IllegalArgumentException(
                            "The schema registry's host name has an underscore, which Java's HTTP client does not accept. Give the host a name or an alias without one, such as schema-registry.");
                }
            }
        } catch (URISyntaxException quotesTheUrl) {
            // Refused below.
        }
        throw new IllegalArgumentException(
                "The schema registry's URL must be one http or https URL, such as http://localhost:8085, or several with commas between them.");
    }

    static String hostAndPort(URI url) {
        return url.getRawAuthority().substring(url.getRawAuthority().lastIndexOf('@') + 1);
    }

    RegistrySettings withTimeout(Duration other) {
        return new RegistrySettings(urls, userInfo, token, headers, client, other);
    }

    @Override
    public String toString() {
        return "RegistrySettings[credentials hidden]";
    }
}
