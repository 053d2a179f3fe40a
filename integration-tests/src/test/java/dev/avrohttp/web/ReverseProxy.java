package dev.avrohttp.web;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** nginx or Varnish in front of a server, on a port of its own. Both cache what the server allows, and revalidate it. */
record ReverseProxy(Process process, String url) implements AutoCloseable {
    enum Kind {
        NGINX,
        VARNISH
    }

    static ReverseProxy start(Kind kind, App server, Path folder) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<String> command = kind == Kind.NGINX
                ? nginx(port, server, folder)
                : List.of(
                        "varnishd",
                        "-F",
                        "-j",
                        "none",
                        "-T",
                        "none",
                        "-n",
                        folder.resolve("varnish").toString(),
                        "-s",
                        "malloc,8m",
                        "-p",
                        "default_grace=0",
                        "-p",
                        "default_keep=60",
                        "-a",
                        "127.0.0.1:" + port,
                        "-b",
                        "127.0.0.1:" + server.port());
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        ReverseProxy proxy = new ReverseProxy(process, "http://127.0.0.1:" + port);
        try {
            await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptions()
                    .until(() -> new Curl(proxy.url + "/ready").get().status() == 404);
        } catch (RuntimeException ex) {
            proxy.close();
            throw new AssertionError(Files.readString(folder.resolve("log")), ex);
        }
        return proxy;
    }

    private static List<String> nginx(int port, App server, Path folder) throws IOException {
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(kind -> kind + "_temp_path " + kind + ";")
                .collect(Collectors.joining());
        Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid pid; events {}
                http {
                  access_log off; %s
                  proxy_cache_path cache keys_zone=cache:1m;
                  server { listen 127.0.0.1:%d; location / { proxy_pass %s; proxy_cache cache; proxy_cache_revalidate on; } }
                }
                """.formatted(temporary, port, server.url()));
        return List.of("nginx", "-e", "stderr", "-p", folder.toString(), "-c", "nginx.conf");
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
