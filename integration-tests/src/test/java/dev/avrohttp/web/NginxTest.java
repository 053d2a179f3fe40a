package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.WebClient;

/** nginx refuses a request with two Authorization headers, which a careless retry would send. */
@Tag("nginx")
class NginxTest {

    @Test
    void theRetryPassesThroughNginx(@TempDir Path folder) throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        String url = "http://127.0.0.1:" + port;
        try (App server = App.start(Stack.MVC, List.of(MvcShop.class, WireLog.class));
                App caller = App.start(
                        null,
                        List.of(SpringCloudTest.Clients.class),
                        "spring.cloud.discovery.client.simple.instances.shop[0].uri=" + url,
                        "avro.http.compression.enabled=true")) {
            String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                    .map(kind -> kind + "_temp_path " + kind + ";")
                    .collect(Collectors.joining());
            Files.writeString(
                    folder.resolve("nginx.conf"),
                    "daemon off; master_process off; pid pid; events {} http { access_log off; %s server { listen 127.0.0.1:%d; location / { proxy_pass %s; } } }"
                            .formatted(temporary, port, server.url()));
            Process nginx = new ProcessBuilder("nginx", "-e", "stderr", "-p", folder.toString(), "-c", "nginx.conf")
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
            try {
                await().ignoreExceptions()
                        .until(() ->
                                new Curl(url + "/order").get().header("Server").startsWith("nginx"));
                RestClient rest = caller.bean(RestClient.Builder.class)
                        .baseUrl("http://shop")
                        .requestInterceptor((request, body, next) -> {
                            request.getHeaders().add("Authorization", "Bearer token");
                            return next.execute(request, body);
                        })
                        .build();
                WebClient web = caller.bean(WebClient.Builder.class)
                        .baseUrl("http://shop")
                        .filter((request, next) -> next.exchange(ClientRequest.from(request)
                                .header("Authorization", "Bearer token")
                                .build()))
                        .build();
                for (SetUpContract.Calls client : List.of(
                        SpringCloudTest.calls(caller.bean(SpringCloudTest.ShopClient.class)),
                        SetUpContract.of(rest),
                        SetUpContract.of(web))) {
                    server.bean(WireLog.class).take();
                    SetUpContract.assertVersionsResolve(client, server);
                    assertThat(server.bean(WireLog.class).take()).anyMatch(line -> line.contains("415"));
                }
            } finally {
                nginx.destroy();
            }
        }
    }
}
