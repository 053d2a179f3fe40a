package dev.avrohttp.libraries;

import static dev.avrohttp.libraries.Ledger.BODY;
import static dev.avrohttp.libraries.Ledger.ENTRIES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.libraries.Ledger.Entry;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Peer;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.boot.restclient.autoconfigure.RestClientBuilderConfigurer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.cloud.openfeign.security.OAuth2AccessTokenInterceptor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.RequestEntity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.client.AuthorizedClientServiceOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.InMemoryOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.InMemoryReactiveOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor;
import org.springframework.security.oauth2.client.web.reactive.function.client.ServerOAuth2AuthorizedClientExchangeFilterFunction;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.server.resource.introspection.BadOpaqueTokenException;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.session.MapSessionRepository;
import org.springframework.session.ReactiveMapSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.config.annotation.web.http.EnableSpringHttpSession;
import org.springframework.session.config.annotation.web.server.EnableSpringWebSession;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebSession;
import reactor.core.publisher.Mono;

/** With Spring Security, Spring Session, an OAuth2 client, the load balancer and tracing, calls go as Avro with no setting. */
@SuppressWarnings("removal")
class SpringProjectsTest {
    private static final String ON = "avro.http.automatic.enabled=true";
    private static final String NO_LOGBOOK = LogbookTest.EXCLUDED;
    private static final Map<String, Session> SESSIONS = new ConcurrentHashMap<>();

    private static OAuth2AuthenticatedPrincipal introspect(String token) {
        if (!token.equals("granted")) {
            throw new BadOpaqueTokenException("unknown");
        }
        return new DefaultOAuth2AuthenticatedPrincipal(Map.of("sub", "shop"), List.of());
    }

    @EnableWebSecurity
    @EnableSpringHttpSession
    static class ServletSecurity {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .oauth2ResourceServer(
                            server -> server.opaqueToken(token -> token.introspector(SpringProjectsTest::introspect)))
                    .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.ALWAYS))
                    .build();
        }

        @Bean
        MapSessionRepository sessions() {
            return new MapSessionRepository(SESSIONS);
        }
    }

    @EnableWebFluxSecurity
    @EnableSpringWebSession
    static class ReactiveSecurity {
        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.authorizeExchange(requests -> requests.anyExchange().authenticated())
                    .oauth2ResourceServer(server -> server.opaqueToken(
                            token -> token.introspector(value -> Mono.fromCallable(() -> introspect(value)))))
                    .build();
        }

        @Bean
        ReactiveMapSessionRepository sessions() {
            return new ReactiveMapSessionRepository(SESSIONS);
        }

        @Bean
        WebFilter startsSession() {
            return (exchange, chain) ->
                    exchange.getSession().doOnNext(WebSession::start).then(chain.filter(exchange));
        }
    }

    @FeignClient("ledger")
    interface FeignLedger extends Ledger.Api {}

    @EnableFeignClients(clients = FeignLedger.class)
    static class Clients {
        private final ClientRegistration registration;

        Clients(Environment properties) {
            registration = ClientRegistration.withRegistrationId("ledger")
                    .clientId("shop")
                    .clientSecret("secret")
                    .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                    .tokenUri(properties.getRequiredProperty("tokens"))
                    .build();
        }

        private OAuth2AuthorizedClientManager tokens() {
            InMemoryClientRegistrationRepository all = new InMemoryClientRegistrationRepository(registration);
            return new AuthorizedClientServiceOAuth2AuthorizedClientManager(
                    all, new InMemoryOAuth2AuthorizedClientService(all));
        }

        private OAuth2ClientHttpRequestInterceptor bearer() {
            OAuth2ClientHttpRequestInterceptor interceptor = new OAuth2ClientHttpRequestInterceptor(tokens());
            interceptor.setClientRegistrationIdResolver(request -> "ledger");
            return interceptor;
        }

        @Bean
        @LoadBalanced
        RestClient.Builder rest(RestClientBuilderConfigurer boot) {
            return boot.configure(RestClient.builder()).requestInterceptor(bearer());
        }

        @Bean
        @LoadBalanced
        RestTemplate template(RestTemplateBuilder builder) {
            return builder.additionalInterceptors(bearer()).build();
        }

        @Bean
        @LoadBalanced
        WebClient.Builder web(ObjectProvider<WebClientCustomizer> boot) {
            InMemoryReactiveClientRegistrationRepository all =
                    new InMemoryReactiveClientRegistrationRepository(registration);
            ServerOAuth2AuthorizedClientExchangeFilterFunction bearer =
                    new ServerOAuth2AuthorizedClientExchangeFilterFunction(
                            new AuthorizedClientServiceReactiveOAuth2AuthorizedClientManager(
                                    all, new InMemoryReactiveOAuth2AuthorizedClientService(all)));
            bearer.setDefaultClientRegistrationId("ledger");
            WebClient.Builder builder = WebClient.builder().filter(bearer);
            boot.orderedStream().forEach(customizer -> customizer.customize(builder));
            return builder;
        }

        @Bean
        OAuth2AccessTokenInterceptor feignBearer() {
            return new OAuth2AccessTokenInterceptor("ledger", tokens());
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyClientStillSendsAndGetsAvro(Stack stack) throws IOException {
        byte[] token = "{\"access_token\":\"granted\",\"token_type\":\"Bearer\",\"expires_in\":3600}".getBytes(UTF_8);
        try (Peer tokens = new Peer(exchange -> Peer.answer(exchange, 200, "application/json", token));
                App server = App.start(
                        stack,
                        List.of(Ledger.class, stack == Stack.MVC ? ServletSecurity.class : ReactiveSecurity.class),
                        ON,
                        NO_LOGBOOK);
                App caller = App.start(
                        null,
                        List.of(Clients.class),
                        ON,
                        NO_LOGBOOK,
                        "avro.http.projection.enabled=true",
                        "tokens=" + tokens.url(),
                        "spring.cloud.openfeign.client.config.ledger.default-request-headers.traceparent=00-"
                                + "1".repeat(32) + "-" + "2".repeat(16) + "-01",
                        "spring.cloud.discovery.client.simple.instances.ledger[0].uri=" + server.url())) {
            String url = "http://ledger/entries";
            Map<String, Supplier<List<Entry>>> clients = Map.of(
                    "RestClient",
                            () -> caller.bean(RestClient.Builder.class)
                                    .build()
                                    .post()
                                    .uri(url)
                                    .body(BODY)
                                    .retrieve()
                                    .body(ENTRIES),
                    "RestTemplate",
                            () -> caller.bean(RestTemplate.class)
                                    .exchange(RequestEntity.post(url).body(BODY), ENTRIES)
                                    .getBody(),
                    "WebClient",
                            () -> caller.bean(WebClient.Builder.class)
                                    .build()
                                    .post()
                                    .uri(url)
                                    .bodyValue(BODY)
                                    .retrieve()
                                    .bodyToMono(ENTRIES)
                                    .block(),
                    "Feign", () -> caller.bean(FeignLedger.class).post(BODY));
            clients.forEach((name, call) -> {
                assertThat(call.get()).isEqualTo(BODY);
                List<Double> before = exactBodies(server);
                SESSIONS.clear();
                assertThat(List.of(call.get(), call.get())).containsOnly(BODY);
                assertThat(exactBodies(server)).as(name).containsExactly(before.get(0) + 2, before.get(1) + 2);
                assertThat(server.bean(Ledger.class).traceparent).as(name).startsWith("00-");
                await().until(() -> !SESSIONS.isEmpty());
            });
            requireProjection(caller, server, url);
            assertThat(server.curl("/entries")
                            .header("Authorization", "Bearer forged")
                            .post("application/avro-exact", "no Avro")
                            .status())
                    .isEqualTo(401);
        }
    }

    private static void requireProjection(App caller, App server, String url) {
        RestClient rest = caller.bean(RestClient.Builder.class).build();
        WebClient web = caller.bean(WebClient.Builder.class).build();
        RouteReport routes = server.bean(AvroHttpContext.class).report();
        routes.enable();
        for (int turn = 0; turn < 2; turn++) {
            assertThat(List.of(
                            rest.post().uri(url).body(BODY).retrieve().body(Ledger.Quantity[].class),
                            web.post()
                                    .uri(url)
                                    .bodyValue(BODY)
                                    .retrieve()
                                    .bodyToMono(Ledger.Quantity[].class)
                                    .block(),
                            caller.bean(FeignLedger.class).count(BODY)))
                    .allMatch(quantities -> quantities[99].quantity() == 99);
        }
        assertThat(routes.describe()).map(row -> row.get("projectedCalls")).contains(3L);
    }

    private static List<Double> exactBodies(App server) {
        return Stream.of("request", "response")
                .map(direction ->
                        server.count("avro.http.payload.size", "format", "avro-exact", "direction", direction))
                .toList();
    }
}
