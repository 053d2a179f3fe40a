package dev.avrohttp.web;

import static dev.avrohttp.web.LoadedArchive.book;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.web.LoadedArchive.Book;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.client.RestClientException;
import tools.jackson.databind.json.JsonMapper;

/** The short form of {@link AutomaticLoadTest}, with a small budget in place of a small heap. */
class ExactMemoryTest {
    private static final String ON = "avro.http.automatic.enabled=true";
    private static final String SMALL = "avro.http.limits.max-memory=16MB";
    private static final String ENDPOINT = "management.endpoints.web.exposure.include=avro";
    private static final String USED = "avro.http.memory.used";

    private static App archive(Stack stack, String... properties) {
        return App.start(
                stack,
                List.of(LoadedArchive.class),
                Stream.concat(
                                Stream.of(ON, ENDPOINT, "spring.http.codecs.max-in-memory-size=32MB"),
                                Stream.of(properties))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @EnumSource
    void aWaitingRequestIsChargedForItsObjectsAloneAndEmptyRecordsForTheirClass(Stack stack) {
        try (App server = archive(stack, "avro.http.limits.max-memory=40MB")) {
            LoadedCaller caller = new LoadedCaller(server, server.url(), false);
            IntStream.range(0, 3).forEach(warm -> caller.call("/async", book(20), int.class));
            caller.call("/expect?callers=2", "", Void.class);
            CompletableFuture<Integer> waiting =
                    CompletableFuture.supplyAsync(() -> caller.call("/async", book(700), int.class));

            // The caller is the same application, and holds its request until the answer.
            await().during(Duration.ofMillis(300))
                    .until(() -> server.count(USED), used -> used > 1_500_000 && used < 2_300_000);
            caller.call("/async", book(20), int.class);
            assertThat(waiting.join()).isEqualTo(700);
            await().until(() -> server.count(USED) == 0);

            Curl wide = server.curl("/wide").header("Content-Encoding", "gzip");
            assertThat(wide.post("application/avro-exact", LoadedArchive.emptyRecords(200_000))
                            .status())
                    .isEqualTo(stack == Stack.MVC ? 415 : 413);
        }
    }

    @Test
    void aServerSendsInPiecesWhatItCannotSpareTheMemoryFor() {
        try (App server = archive(Stack.MVC, SMALL)) {
            for (int kilobytes : new int[] {5000, 20, 20, 5000, 5000}) {
                Curl.Answer answer = server.curl("/book?kilobytes=" + kilobytes)
                        .header("Avro-Offer", "answer")
                        .get();
                if (kilobytes > 20) {
                    assertThat(answer.is(200, "application/json").text())
                            .isEqualTo(JsonMapper.shared().writeValueAsString(book(kilobytes)));
                }
            }

            assertThat(server.curl("/actuator/avro").get().text()).contains("cannot spare the memory");
            await().until(() -> server.count(USED) == 0);
        }
    }

    @Test
    void anAnswerThatIsCutBeforeItsFirstPieceIsNotTakenForAnEmptyOne() throws IOException {
        byte[] schema = Notation.utf8("[" + Notation.named("R0", "title:string") + "]");
        byte[] title = new byte[10_000];
        new Random(29).nextBytes(title);
        byte[] whole = Stock.gzip(
                FuzzTargets.container(schema, Notation.concat(new byte[1], Stock.varint(title.length), title)));
        try (App client = App.start(null, List.of(), ON, SMALL, "spring.http.clients.imperative.factory=simple");
                Peer peer = new Peer(exchange -> {
                    exchange.getResponseHeaders().set("Content-Type", "application/avro-exact");
                    exchange.getResponseHeaders().set("Content-Encoding", "gzip");
                    exchange.sendResponseHeaders(200, 5 << 20);
                    exchange.getResponseBody().write(whole, 0, 400);
                    exchange.getResponseBody().flush();
                    throw new IOException("The connection is cut");
                })) {
            assertThatThrownBy(() -> new LoadedCaller(client, peer.url(), false).call("/book", null, Book.class))
                    .isInstanceOf(RestClientException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientReadsInPiecesWhatItCannotSpareTheMemoryFor(boolean compressed) {
        String compression = "avro.http.compression.enabled=" + compressed;
        try (App server = archive(Stack.MVC, compression);
                App client = App.start(Stack.MVC, List.of(), ON, SMALL, ENDPOINT, compression)) {
            LoadedCaller caller = new LoadedCaller(client, server.url(), false);

            // The first is a container, and the second a bare datum.
            for (int call = 0; call < 2; call++) {
                assertThat(caller.call("/book?kilobytes=5000", null, Book.class))
                        .isEqualTo(book(5000));
            }

            assertThat(server.count("avro.http.payload.size", "format", "avro-exact"))
                    .isEqualTo(2);
            assertThat(client.curl("/actuator/avro").get().text()).contains("cannot spare the memory");
            assertThat(client.count(USED)).isZero();
        }
    }
}
