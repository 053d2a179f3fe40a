package dev.avrohttp.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.restclient.test.autoconfigure.RestClientTest;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.test.web.client.match.MockRestRequestMatchers;
import org.springframework.test.web.client.response.MockRestResponseCreators;
import org.springframework.web.client.RestClient;

@RestClientTest
class RestClientSliceTest {
    @Test
    void aRecordGoesThereAndBack(@Autowired RestClient.Builder builder, @Autowired MockRestServiceServer server) {
        byte[] datum = Stock.binary(Fixtures.order("a"));
        server.expect(MockRestRequestMatchers.content().bytes(datum))
                .andRespond(MockRestResponseCreators.withSuccess(datum, AvroMediaTypes.APPLICATION_AVRO));
        assertThat(builder.build()
                        .post()
                        .uri("/orders")
                        .body(Fixtures.order("a"))
                        .retrieve()
                        .body(Order.class))
                .isEqualTo(Fixtures.order("a"));
    }
}
