package dev.avrohttp.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.web.Peer;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webclient.test.autoconfigure.WebClientTest;
import org.springframework.web.reactive.function.client.WebClient;

@WebClientTest
class WebClientSliceTest {
    @Test
    void aRecordGoesThereAndBack(@Autowired WebClient.Builder builder) throws IOException {
        try (Peer echo = new Peer(exchange -> Peer.answer(
                exchange,
                200,
                exchange.getRequestHeaders().getFirst("Content-Type"),
                exchange.getRequestBody().readAllBytes()))) {
            assertThat(builder.build()
                            .post()
                            .uri(echo.url())
                            .bodyValue(Fixtures.order("a"))
                            .retrieve()
                            .bodyToMono(Order.class)
                            .block())
                    .isEqualTo(Fixtures.order("a"));
        }
    }
}
