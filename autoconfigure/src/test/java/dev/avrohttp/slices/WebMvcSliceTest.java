package dev.avrohttp.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest
class WebMvcSliceTest {
    @Test
    void aRecordGoesThereAndBack(@Autowired MockMvcTester mvc) {
        assertThat(mvc.post().uri("/orders").contentType(Wire.AVRO).content(Stock.binary(Fixtures.order("a"))))
                .hasContentTypeCompatibleWith(Wire.AVRO)
                .body()
                .isEqualTo(Stock.binary(Fixtures.order("a")));
        assertThat(mvc.post().uri("/orders").contentType(Wire.JSON).content(Fixtures.ORDER_JSON))
                .bodyJson()
                .convertTo(Order.class)
                .isEqualTo(Fixtures.order("a"));
    }
}
