package dev.avrohttp.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.Curl;
import java.io.File;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** A real registry, which the profile {@code registry} unpacks. One process serves all the tests of a run. */
final class Apicurio {
    private static String url;

    private Apicurio() {}

    static synchronized String url() {
        if (url == null) {
            url = Stock.unchecked(Apicurio::start);
        }
        return url;
    }

    private static String start() throws IOException {
        int port;
        try (ServerSocket unused = new ServerSocket(0)) {
            port = unused.getLocalPort();
        }
        Process process = new ProcessBuilder(
                        Forked.JAVA,
                        "-Dquarkus.http.host=127.0.0.1",
                        "-Dquarkus.http.port=" + port,
                        "-jar",
                        "target/apicurio/apicurio-registry-app-2.6.13.Final-runner.jar")
                .redirectErrorStream(true)
                .redirectOutput(new File("target/apicurio.log"))
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        String base = "http://127.0.0.1:" + port + "/apis/ccompat/v7";
        await().atMost(Duration.ofMinutes(2))
                .ignoreExceptions()
                .until(() -> new Curl(base + "/subjects").get().status() == 200);
        return base;
    }

    /** Each reference is a subject that is named after its type, and a version: {@code x.Money/1}. */
    static int register(String subject, String schema, String... references) {
        List<Map<String, Object>> list = Stream.of(references)
                .map(reference -> reference.split("/"))
                .map(parts -> Map.<String, Object>of(
                        "name", parts[0], "subject", parts[0], "version", Integer.valueOf(parts[1])))
                .toList();
        Curl.Answer answer = new Curl(url() + "/subjects/" + subject + "/versions")
                .post(
                        Wire.JSON,
                        JsonMapper.shared()
                                .writeValueAsBytes(Map.of("schema", Notation.json(schema), "references", list)));
        assertThat(answer.status()).as(answer.text()).isEqualTo(200);
        return answer.json().path("id").asInt();
    }

    static String versions(String subject) {
        return new Curl(url() + "/subjects/" + subject + "/versions").get().text();
    }

    static byte[] framed(int id, byte[] datum) {
        return ByteBuffer.allocate(5 + datum.length)
                .put((byte) 0)
                .putInt(id)
                .put(datum)
                .array();
    }
}
