package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.github.luben.zstd.ZstdInputStream;
import dev.avrohttp.fixture.v1.Cart;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.json.JsonMapper;

/** An answer that is too large to be held leaves in pieces. */
class LargeAnswerTest {
    private static final int LINES = 30_000;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @RestController
    static class Answers {
        @GetMapping("/cart")
        Cart cart() {
            return LoadedShop.cart(LINES);
        }

        @GetMapping("/text")
        Cart text() {
            return new Cart("é" + "\uD83D\uDE00".repeat(300_000), List.of());
        }

        @GetMapping("/broken")
        Cart broken() {
            Cart cart = cart();
            cart.getLines().get(LINES - 1).setSku(null);
            return cart;
        }

        @GetMapping("/broken-list")
        List<Cart> brokenList() {
            return new ArrayList<>(List.of(cart(), cart(), broken()));
        }

        @ExceptionHandler
        String anything(Exception ex) {
            return "Something went wrong";
        }
    }

    private HttpResponse<byte[]> get(App app, String path, String type, String coding) throws Exception {
        return http.send(
                HttpRequest.newBuilder(URI.create(app.url() + path))
                        .headers("Accept", type, "Accept-Encoding", coding)
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }

    @ParameterizedTest
    @EnumSource
    void itHasTheSameBytesAndAFailureBreaksItOff(Stack stack) throws Exception {
        Answers expected = new Answers();
        byte[] datum = Stock.binary(expected.cart());
        try (App app = App.start(
                stack, List.of(Answers.class), "avro.http.compression.enabled=true", "logging.level.root=off")) {
            HttpResponse<byte[]> plain = get(app, "/cart", Wire.AVRO, "identity");
            assertThat(plain.headers().firstValue("Content-Length")).isEmpty();
            assertThat(plain.body()).isEqualTo(datum);
            assertThat(Stock.gunzip(get(app, "/cart", Wire.AVRO, "gzip").body()))
                    .isEqualTo(datum);
            assertThat(new ZstdInputStream(new ByteArrayInputStream(
                                    get(app, "/cart", Wire.AVRO, "zstd").body()))
                            .readAllBytes())
                    .isEqualTo(datum);
            assertThat(Stock.records(
                            get(app, "/cart", Wire.CONTAINER, "identity").body()))
                    .map(Object::toString)
                    .containsExactly(expected.cart().toString());
            assertThat(JsonMapper.shared()
                            .readValue(get(app, "/cart", Wire.JSON, "identity").body(), LoadedShop.PlainCart.class))
                    .isEqualTo(LoadedShop.plainCart(LINES));
            assertThat(get(app, "/text", Wire.AVRO, "identity").body()).isEqualTo(Stock.binary(expected.text()));

            RestClient client = app.bean(RestClient.Builder.class).build();
            for (int call = 0; call < 2; call++) {
                assertThat(client.get().uri(app.url() + "/cart").retrieve().body(Cart.class))
                        .isEqualTo(expected.cart());
            }

            for (String type : List.of(Wire.AVRO, Wire.JSON)) {
                assertThatIOException().isThrownBy(() -> get(app, "/broken", type, "identity"));
            }
            assertThatIOException().isThrownBy(() -> get(app, "/broken-list", Wire.CONTAINER, "identity"));
        }
    }
}
