package dev.avrohttp.handshake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Form;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.support.FixedTarget;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Wire;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/** The stages of a call, with no server and a clock that the test sets. */
class HandshakeTest {

    private static final Order ORDER = Fixtures.order("x".repeat(3000));
    private static final Memo MEMO = new Memo("x".repeat(3000));
    private static final String ASKS_FOR_CONTAINER = "Accept: " + Wire.CONTAINER;

    private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1);
    private final AvroHttpContext bodies =
            AvroHttpContext.of(AvroCodec.builder().compression(true).build());
    private final Handshake handshake = new Handshake(bodies, now::get);

    @AvroRecord
    record Memo(String text) {}

    private static HttpHeaders headers(String... lines) {
        HttpHeaders headers = new HttpHeaders();
        Stream.of(lines)
                .filter(Objects::nonNull)
                .map(line -> line.split(": ", 2))
                .forEach(line -> headers.add(line[0], line[1]));
        return headers;
    }

    private Payload payload(Object body, String type) {
        return Payload.of(
                bodies, ResolvableType.forInstance(body), body, type == null ? null : MediaType.valueOf(type), null);
    }

    /** Gives each attempt the next answer, as in "415 Accept: text/xml", and returns what the attempts sent. */
    private List<String> call(Object body, String type, String... answers) {
        List<String> sent = new ArrayList<>();
        ClientCall call = handshake.begin(new FixedTarget(), ResponseKind.RECORDS, headers());
        do {
            HttpHeaders request = headers();
            EncodedBody encoded =
                    call.encode(payload(body, type), request, () -> null) instanceof Form.Json ? null : call.bytes();
            ContentCoding coding = encoded == null ? ContentCoding.IDENTITY : encoded.coding();
            String label = encoded == null ? Wire.JSON : encoded.contentType();
            String[] answer = answers[Math.min(sent.size(), answers.length - 1)].split(" ", 2);
            sent.add((label.contains("container") ? "container" : label.contains("json") ? "json" : "bare")
                    + (coding.compression == null ? "" : " " + coding.name));
            call.ask(request, false);
            call.beginHop();
            call.offer(request, null, false);
            call.receive(
                    HttpStatusCode.valueOf(Integer.parseInt(answer[0])),
                    headers(answer.length > 1 ? answer[1] : null),
                    null);
        } while (call.takeRepeat());
        return sent;
    }

    private void pass(Duration time) {
        now.addAndGet(time.toNanos());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            generated |                  | RECORDS | application/avro;known=none, */*
            generated |                  | UNKNOWN | application/avro;known=none, */*
            generated |                  | OTHER   | */*, application/json;q=0.9
            generated |                  | BYTES   |
            generated | application/json | RECORDS |
            marked    |                  | RECORDS | application/avro;known=none, */*
            marked    |                  | UNKNOWN | */*, application/json;q=0.9
            marked    |                  | BYTES   | */*, application/json;q=0.9
            marked    | application/avro | BYTES   |
            """)
    void whatIsAskedForFollowsFromTheCallAlone(String body, String type, ResponseKind reading, String accept) {
        for (int call = 0; call < 2; call++) {
            HttpHeaders headers = headers();
            ClientCall first = handshake.begin(new FixedTarget(), reading, headers);
            first.encode(payload(body.equals("marked") ? MEMO : ORDER, type), headers, () -> null);
            first.ask(headers, false);
            assertThat(headers.getFirst(HttpHeaders.ACCEPT)).isEqualTo(accept);
            assertThat(call(MEMO, null, "415", "200")).isNotEmpty();
        }
    }

    @Test
    void eachChangeIsMadeOnceAtMost() {
        assertThat(call(ORDER, null, "415 " + ASKS_FOR_CONTAINER)).containsExactly("bare gzip", "container gzip");
        assertThat(call(
                        MEMO,
                        null,
                        "415 " + ASKS_FOR_CONTAINER,
                        "415 Accept-Encoding: identity",
                        "415",
                        "415 Accept: application/avro"))
                .containsExactly("bare gzip", "container gzip", "container", "json");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "415 Accept: application/avro",
                "415 Accept: text/xml",
                "400",
                "406",
                "500",
                "503 Accept: application/json"
            })
    void noOtherAnswerIsFollowed(String answer) {
        assertThat(call(MEMO, null, answer)).hasSize(1);
    }

    @Test
    void aRouteIsSentJsonForFiveMinutesUnlessTheCallerNamesAvro() {
        assertThat(call(MEMO, null, "415 Accept: application/json", "200")).containsExactly("bare gzip", "json");
        pass(Duration.ofSeconds(299));
        assertThat(call(MEMO, null, "200")).containsExactly("json");
        assertThat(call(MEMO, Wire.AVRO, "415 Accept: application/json")).containsExactly("bare gzip");
        assertThat(call(MEMO, null, "415 Accept: application/avro", "200")).containsExactly("json", "bare gzip");
        pass(Duration.ofSeconds(1));
        assertThat(call(MEMO, null, "200")).containsExactly("bare gzip");
    }

    @Test
    void jsonIsCompressedOnlyWhileTheRouteOffersACoding() {
        assertThat(call(ORDER, Wire.JSON, "200")).containsExactly("json");
        assertThat(call(ORDER, Wire.JSON, "200 Accept-Encoding: gzip")).containsExactly("json");
        assertThat(call(ORDER, Wire.JSON, "400")).containsExactly("json gzip");
        assertThat(call(ORDER, Wire.JSON, "200")).containsExactly("json");
    }

    @Test
    void offersCountAgainAMinuteAfterARefusal() {
        call(ORDER, null, "200 Accept-Encoding: zstd, gzip");
        assertThat(call(ORDER, null, "415 Accept-Encoding: gzip", "200")).containsExactly("bare zstd", "bare gzip");
        pass(Duration.ofSeconds(59));
        call(ORDER, null, "200 Accept-Encoding: zstd, gzip");
        assertThat(call(ORDER, null, "415 Accept-Encoding: zstd", "200")).containsExactly("bare gzip", "bare zstd");
        assertThat(call(ORDER, null, "200")).as("what both refusals listed").containsExactly("bare");
        pass(Duration.ofSeconds(60));
        call(ORDER, null, "200 Accept-Encoding: zstd, gzip");
        assertThat(call(ORDER, null, "200")).containsExactly("bare zstd");
    }

    @Test
    void aRouteKeepsItsVersionAndLosesItsIdentifiersAndItsQuery() {
        assertThat(Route.of(HttpMethod.GET, URI.create("http://shop:80/v2/orders/a17/v3x"), null))
                .hasToString("GET /v2/orders/*/* at shop:80");
        assertThat(Route.of(HttpMethod.GET, URI.create("http://shop:80/a"), "/{id}?key=secret"))
                .hasToString("GET /{id} at shop:80");
    }
}
