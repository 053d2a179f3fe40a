package dev.avrohttp.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Node;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.util.ClassUtils;

/** Each test runs server and client together in a JVM with a small heap. Those with the tag {@code load} are the long forms. */
class SmallHeapTest {
    private static void fork(String heap, Predicate<String> classPath, String... scenario) throws Exception {
        String[] arguments = Stream.concat(
                        Stream.of("-Xmx" + heap, "-XX:MaxDirectMemorySize=96m", SmallHeapTest.class.getName()),
                        Stream.of(scenario))
                .toArray(String[]::new);
        assertThat(Forked.run(Forked.classPath(classPath), Duration.ofMinutes(5), arguments))
                .contains("passed");
    }

    private static boolean isNotServlet(String jar) {
        return !jar.matches(".*/(tomcat|jakarta/servlet|spring-webmvc|spring-boot-(webmvc|tomcat|servlet))[/-].*");
    }

    /** Each stack runs without the other's libraries. */
    private static void stream(Stack stack, String heap, int records) throws Exception {
        Predicate<String> classPath = stack == Stack.MVC
                ? jar -> !jar.contains("/reactor") && !jar.contains("webflux") && !jar.contains("webclient")
                : SmallHeapTest::isNotServlet;
        fork(heap, classPath, "streams", stack.name(), String.valueOf(records));
    }

    @ParameterizedTest
    @EnumSource
    void aMillionRecordsPassEachWay(Stack stack) throws Exception {
        stream(stack, "96m", 1_000_000);
    }

    @Tag("load")
    @ParameterizedTest
    @EnumSource
    void tenMillionRecordsPassEachWay(Stack stack) throws Exception {
        stream(stack, "128m", 10_000_000);
    }

    @Test
    void aClientNeedsNoServletApiNorAnyOptionalLibrary() throws Exception {
        try (App server = App.start(Stack.MVC)) {
            fork(
                    "128m",
                    jar -> isNotServlet(jar)
                            && !jar.matches(
                                    ".*(/reactor|webflux|webclient|micrometer-(core|metrics|jakarta)|boot-micrometer|actuator|boot-health|kafka[^/]*jar|springdoc|swagger|zstd|snappy|/xz/).*"),
                    "client",
                    server.url());
        }
    }

    @Test
    void bombsAndManySchemasFitIn256Megabytes() throws Exception {
        fork("256m", jar -> true, "limits", "10000");
    }

    @Test
    @Tag("load")
    void soDoesAFloodOfSchemas() throws Exception {
        fork("256m", jar -> true, "limits", "100000");
    }

    public static void main(String[] arguments) throws IOException {
        try {
            switch (arguments[0]) {
                case "streams" -> streams(Stack.valueOf(arguments[1]), Long.parseLong(arguments[2]));
                case "client" -> client(arguments[1]);
                default -> {
                    bombs();
                    flood(Integer.parseInt(arguments[1]));
                }
            }
            System.out.println("passed");
            System.exit(0);
        } catch (Throwable ex) {
            ex.printStackTrace();
            System.exit(1);
        }
    }

    private static void streams(Stack stack, long records) {
        assertThat(ClassUtils.isPresent("jakarta.servlet.Servlet", null)).isEqualTo(stack == Stack.MVC);
        App app = App.start(stack);
        Client client = Client.of(stack == Stack.MVC ? Client.Kind.BLOCKING : Client.Kind.REACTIVE, app, app.url());
        AtomicLong count = new AtomicLong();
        client.stream("/stream?count=" + records, Wire.AVRO, Order.class, Long.MAX_VALUE, order -> {
            if (!order.getId().equals("o" + count.getAndIncrement())) {
                throw new AssertionError(order);
            }
        });
        assertThat(count).hasValue(records);
        assertThat(client.upload("/count", Shop.orders(records, -1), Order.class))
                .isEqualTo(String.valueOf(records));
    }

    private static void client(String url) {
        assertThat(List.of(
                        "jakarta.servlet.Servlet",
                        "io.micrometer.core.instrument.Meter",
                        "reactor.core.publisher.Mono"))
                .noneMatch(name -> ClassUtils.isPresent(name, null));
        App app = App.start(null, List.of());
        assertThat(Client.of(Client.Kind.BLOCKING, app, url).post("/echo", Fixtures.newer("a"), Order.class))
                .isEqualTo(Fixtures.order("a"));
        Map.of(
                        "snappy",
                        "org.xerial.snappy:snappy-java",
                        "zstandard",
                        "com.github.luben:zstd-jni",
                        "xz",
                        "org.tukaani:xz")
                .forEach((codec, library) -> Wire.assertRefused(() -> Compression.codec(codec), 415, library));
    }

    private static void bombs() {
        App app = App.start(Stack.MVC);
        byte[] member = Stock.gzip(new byte[16 << 20]);
        byte[] gigabyte = Notation.concat(Collections.nCopies(64, member).toArray(byte[][]::new));
        for (String path : List.of("/echo", "/count")) {
            for (String type : List.of(Wire.AVRO, Wire.JSON)) {
                assertThat(app.curl(path)
                                .header("Content-Encoding", "gzip")
                                .post(type, gigabyte)
                                .status())
                        .as(path + " " + type)
                        .isEqualTo(413);
            }
        }
        app.curl("/generic")
                .post(
                        Wire.AVRO,
                        FuzzTargets.container(
                                Node.SCHEMA$.toString().getBytes(UTF_8), Notation.hex("00 80 A8 D6 B9 07 00")))
                .isProblem(413, "$.nulls", "max-items");
        app.curl("/generic")
                .post(
                        Wire.AVRO,
                        FuzzTargets.container(
                                Node.SCHEMA$.toString().getBytes(UTF_8), Notation.hex("02".repeat(100_000))))
                .is(400, "application/problem+json");
        app.curl("/echo")
                .postChunked(Wire.JSON, Notation.utf8("{'id':'a','skipped':[" + "0,".repeat(2_000_001) + "0]}"))
                .isProblem(413, "$.skipped", "max-items");
        byte[] items = Notation.concat(Notation.hex("02 61 00"), Stock.varint(2_000_001), new byte[4_000_003]);
        app.curl("/echo").post(Wire.AVRO, items).isProblem(413, "$.items", "max-items");
    }

    /** The same reader that a request gets, without the socket. */
    private static void flood(int schemas) {
        Wire wire = Wire.create();
        String own = Wire.AVRO + ";schema=" + Fixtures.id(Order.SCHEMA$);
        long[] early = {};
        for (int i = 1; i <= schemas; i++) {
            byte[] schema = Notation.utf8(Notation.named("Order", "id:string", "x" + i + ":int"));
            assertThat(wire.read(Order.class, Wire.AVRO, FuzzTargets.container(schema, Notation.hex("02 61 02")))
                            .getId())
                    .isEqualTo("a");
            early = i == schemas / 5 ? memory() : early;
        }
        long[] late = memory();
        assertThat(late[0] - early[0]).as("growth of the heap").isLessThan(8 << 20);
        assertThat(late[1] - early[1]).as("growth of the metaspace").isLessThan(1 << 20);
        assertThat(wire.read(Order.class, own, Stock.binary(Fixtures.order("a"))))
                .isEqualTo(Fixtures.order("a"));
        assertThat(wire.types().of(Order.class).reader().compiled()).isNotNull();
    }

    private static long[] memory() {
        System.gc();
        return new long[] {
            ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
            ManagementFactory.getMemoryPoolMXBeans().stream()
                    .filter(pool -> pool.getName().equals("Metaspace"))
                    .findFirst()
                    .orElseThrow()
                    .getUsage()
                    .getUsed()
        };
    }
}
