package dev.avrohttp.slices;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Wire;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.test.web.reactive.server.WebTestClient;

@WebFluxTest
class WebFluxSliceTest {
    @Test
    void aRecordGoesThereAndBack(@Autowired WebTestClient client) {
        client.post()
                .uri("/orders")
                .bodyValue(Fixtures.order("a"))
                .exchange()
                .expectHeader()
                .contentTypeCompatibleWith(Wire.AVRO)
                .expectBody(Order.class)
                .isEqualTo(Fixtures.order("a"));
    }
}
