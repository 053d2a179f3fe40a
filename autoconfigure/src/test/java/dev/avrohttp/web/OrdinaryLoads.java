package dev.avrohttp.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.luben.zstd.Zstd;
import com.sun.net.httpserver.HttpServer;
import dev.avrohttp.fixture.v1.Cart;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.client.RestClient;
import org.springframework.web.context.WebApplicationContext;
import tools.jackson.databind.json.JsonMapper;

/**
 * Starts a server, and puts loads on it that a JSON service carries. Every caller must get a 200. The arguments are the stack,
 * {@code avro} or {@code jackson}, and {@code together} for a 256 MB heap or {@code alone} for one of 128 MB.
 */
final class OrdinaryLoads {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final App app;
    private final LoadedShop shop;
    private final boolean avro;
    private final String type;

    private OrdinaryLoads(Stack stack, boolean avro) {
        this.app = App.start(
                stack,
                List.of(LoadedShop.class, CostlyClasses.class),
                "logging.level.root=warn",
                "spring.http.codecs.max-in-memory-size=32MB",
                "spring.http.clients.imperative.factory=simple");
        this.shop = app.bean(LoadedShop.class);
        this.avro = avro;
        this.type = avro ? Wire.AVRO : Wire.JSON;
    }

    private interface Load {
        void run() throws Exception;
    }

    public static void main(String[] arguments) {
        try {
            new OrdinaryLoads(Stack.valueOf(arguments[0]), arguments[1].equals("avro"))
                    .run(String.join(" ", arguments));
            System.out.println("passed");
            System.exit(0);
        } catch (Throwable ex) {
            ex.printStackTrace();
            System.exit(1);
        }
    }

    private void run(String name) throws Exception {
        if (name.endsWith("alone")) {
            load(name, "one echo of 400,000 lines", () -> post(1, "/echo", type, body(400_000), 200));
            return;
        }
        load(name, "190 callers of 3,000 lines", () -> slow(190, 3000, type, body(3000)));
        load(name, "24 callers of 40,000 lines", () -> slow(24, 300, type, body(40_000)));
        load(name, "three handlers pass 200,000 lines on", this::relay);
        load(name, "20 callers stop reading", this::stalledReaders);
        if (avro) {
            load(name, "190 callers, as JSON to a generated class", () -> slow(190, 3000, Wire.JSON, json(3000)));
            load(name, "six uploads pause", this::pausedUploads);
            load(name, "three streams are never closed", this::unclosedStreams);
            load(name, "64 small zstd uploads", this::smallFrames);
            load(name, "constructors that allocate, and large defaults", this::costlyClasses);
        }
    }

    private void load(String run, String name, Load load) throws Exception {
        long start = System.nanoTime();
        load.run();
        await().until(() -> used() == 0);
        System.out.printf(
                "ordinary load, %s: %s: served in %d ms%n", run, name, (System.nanoTime() - start) / 1_000_000);
    }

    private double used() {
        return app.count("avro.http.memory.used");
    }

    /** One line stands for all, so that making a body takes little of the server's heap. */
    private static byte[] json(int lines) {
        return JsonMapper.shared()
                .writeValueAsBytes(new LoadedShop.PlainCart(
                        "c",
                        Collections.nCopies(
                                lines, LoadedShop.plainCart(1).lines().get(0))));
    }

    private byte[] body(int lines) {
        return avro
                ? Stock.binary(new Cart(
                        "c",
                        Collections.nCopies(lines, LoadedShop.cart(1).getLines().get(0))))
                : json(lines);
    }

    private String path(String path) {
        return (avro ? "" : "/plain") + path;
    }

    private void post(int callers, String path, String contentType, byte[] body, int status, String... headers)
            throws IOException {
        // The callers share the server's heap, so they send from a file.
        Path file = Files.write(Files.createTempFile(Path.of("target"), "load", ".bin"), body);
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(app.url() + path(path)))
                .headers("Content-Type", contentType, "Accept", type + ", text/plain")
                .POST(HttpRequest.BodyPublishers.ofFile(file));
        HttpRequest built = (headers.length == 0 ? request : request.headers(headers)).build();
        List<CompletableFuture<HttpResponse<String>>> calls = IntStream.range(0, callers)
                .mapToObj(caller -> http.sendAsync(
                        built,
                        answer -> answer.statusCode() == 200
                                ? HttpResponse.BodySubscribers.replacing("")
                                : HttpResponse.BodySubscribers.ofString(UTF_8)))
                .toList();
        for (CompletableFuture<HttpResponse<String>> call : calls) {
            assertThat(call.join().statusCode())
                    .as(path + " " + call.join().body())
                    .isEqualTo(status);
        }
        Files.delete(file);
    }

    private void slow(int callers, long millis, String contentType, byte[] body) throws IOException {
        shop.arrivals = new CountDownLatch(callers);
        post(callers, "/slow?millis=" + millis, contentType, body, 200);
    }

    /** The other service has a heap of its own in real life. Here it holds nothing but its one answer. */
    private void relay() throws IOException {
        byte[] answer = body(100_000);
        HttpServer other = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        other.setExecutor(Executors.newCachedThreadPool());
        other.createContext("/", exchange -> {
            exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(200, answer.length);
            for (int from = 0; from < answer.length; from += 8192) {
                exchange.getResponseBody().write(answer, from, Math.min(8192, answer.length - from));
            }
            exchange.close();
        });
        other.start();
        post(3, "/relay?to=http://127.0.0.1:" + other.getAddress().getPort(), type, body(200_000), 200);
        other.stop(0);
    }

    private List<Socket> open(int callers, String head, byte[] body) throws IOException {
        List<Socket> sockets = new ArrayList<>();
        for (int caller = 0; caller < callers; caller++) {
            Socket socket = new Socket();
            socket.setReceiveBufferSize(4096);
            socket.connect(new InetSocketAddress("127.0.0.1", app.port()));
            socket.getOutputStream().write(Notation.concat((head + "\r\nHost: shop\r\n\r\n").getBytes(UTF_8), body));
            sockets.add(socket);
        }
        return sockets;
    }

    /** While these callers wait, they hold little, and a large order is served. */
    private void serveBeside(List<Socket> stalled) throws IOException {
        await().until(() -> used() < stalled.size() * (512 << 10));
        post(1, "/echo", type, body(60_000), 200);
        for (Socket socket : stalled) {
            socket.close();
        }
    }

    private void stalledReaders() throws IOException {
        shop.catalog = avro ? LoadedShop.cart(250_000) : LoadedShop.plainCart(250_000);
        List<Socket> readers = open(20, "GET " + path("/catalog") + " HTTP/1.1\r\nAccept: " + type, new byte[0]);
        for (Socket reader : readers) {
            assertThat(new String(reader.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 200");
        }
        serveBeside(readers);
        shop.catalog = null;
    }

    private void pausedUploads() throws Exception {
        byte[] block = Stock.container(Cart.SCHEMA$, "deflate", List.of(LoadedShop.cart(100_000)));
        List<Socket> uploads = open(
                6, "POST /upload HTTP/1.1\r\nContent-Type: " + Wire.CONTAINER + "\r\nContent-Length: 99999999", block);
        // Nothing shows from outside that a block has been read.
        Thread.sleep(1500);
        serveBeside(uploads);
    }

    private void unclosedStreams() {
        shop.catalog = LoadedShop.cart(100_000);
        RestClient client =
                app.bean(RestClient.Builder.class).baseUrl(app.url()).build();
        for (int call = 0; call < 3; call++) {
            Stream<Cart> carts = client.get()
                    .uri("/carts")
                    .header("Accept", Wire.CONTAINER)
                    .retrieve()
                    .body(new ParameterizedTypeReference<Stream<Cart>>() {});
            assertThat(carts.iterator().next().getLines()).hasSize(100_000);
        }
        shop.catalog = null;
    }

    private void smallFrames() throws IOException {
        byte[] frame = Zstd.compress(Stock.container(LoadedShop.cart(1)));
        String head = "POST /upload HTTP/1.1\r\nContent-Type: " + Wire.CONTAINER
                + "\r\nContent-Encoding: zstd\r\nContent-Length: " + frame.length;
        List<Socket> uploads = open(64, head, Arrays.copyOf(frame, frame.length - 1));
        for (Socket upload : uploads) {
            upload.getOutputStream().write(frame[frame.length - 1]);
        }
        for (Socket upload : uploads) {
            try (upload) {
                assertThat(new String(upload.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 200");
            }
        }
    }

    /** These are not ordinary. They must be refused, and leave the heap whole. */
    private void costlyClasses() throws IOException {
        post(1, "/costly", Wire.CONTAINER, CostlyClasses.container("Costly"), 413, "Content-Encoding", "gzip");
        post(1, "/padded", Wire.CONTAINER, CostlyClasses.container("Padded"), 413, "Content-Encoding", "gzip");
        if (app.context() instanceof WebApplicationContext) {
            // The caller is asked for JSON. WebFlux has a limit of its own for JSON, which this application has raised.
            post(1, "/costly", "application/avro-exact", CostlyClasses.exactForm(), 415, "Content-Encoding", "gzip");
        }
    }
}
