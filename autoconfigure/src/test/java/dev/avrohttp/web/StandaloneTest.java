package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.ORDER_JSON;
import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.spring.AvroRequestMatchers;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.test.web.client.ExpectedCount;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.client.RestTestClient;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.client.RestClient;

/** Spring's test tools with no application context: JSON with no set-up, and Avro with one line. */
class StandaloneTest {

    private static final byte[] NEWER = Stock.container(newer("a"));

    @Test
    void mockMvc() {
        assertThat(MockMvcTester.of(new MvcShop())
                        .post()
                        .uri("/echo")
                        .contentType(Wire.JSON)
                        .content(ORDER_JSON))
                .hasBodyTextEqualTo(ORDER_JSON);
        MockMvcTester avro = MockMvcTester.create(MockMvcBuilders.standaloneSetup(new MvcShop())
                .setMessageConverters(new AvroHttpMessageConverter())
                .build());
        assertThat(avro.post().uri("/echo").contentType(Wire.CONTAINER).content(NEWER))
                .body()
                .isEqualTo(Stock.binary(Fixtures.order("a")));
        assertThat(avro.post().uri("/echo").contentType(Wire.JSON).content("{}"))
                .hasStatus(400);
    }

    @Test
    void restTestClient() {
        RestTestClient.bindToController(new MvcShop())
                .build()
                .post()
                .uri("/echo")
                .body(newer("a"))
                .exchange()
                .expectHeader()
                .contentType(Wire.JSON)
                .expectBody(Order.class)
                .isEqualTo(newerStripped("a"));
        RestTestClient.bindToController(new MvcShop())
                .configureServer(server -> server.setMessageConverters(new AvroHttpMessageConverter()))
                .configureMessageConverters(
                        all -> all.registerDefaults().addCustomConverter(new AvroHttpMessageConverter()))
                .build()
                .post()
                .uri("/echo")
                .body(newer("a"))
                .exchange()
                .expectHeader()
                .contentTypeCompatibleWith(Wire.AVRO)
                .expectBody(Order.class)
                .isEqualTo(newerStripped("a"));
    }

    @Test
    void webTestClient() {
        WebTestClient.bindToController(new FluxShop())
                .build()
                .post()
                .uri("/echo")
                .bodyValue(newer("a"))
                .exchange()
                .expectHeader()
                .contentType(Wire.JSON)
                .expectBody(Order.class)
                .isEqualTo(newerStripped("a"));
        WebTestClient.bindToController(new FluxShop())
                .httpMessageCodecs(AvroHttpSetup::codecs)
                .configureClient()
                .codecs(AvroHttpSetup::codecs)
                .build()
                .post()
                .uri("/echo")
                .bodyValue(newer("a"))
                .exchange()
                .expectHeader()
                .contentTypeCompatibleWith(Wire.AVRO)
                .expectBody(Order.class)
                .isEqualTo(newerStripped("a"));
    }

    @Test
    void mockRestServiceServer() {
        RestClient.Builder builder = AvroHttpSetup.restClient(RestClient.builder());
        MockRestServiceServer server = MockRestServiceServer.bindTo(builder).build();
        server.expect(ExpectedCount.twice(), requestTo("/echo"))
                .andExpect(AvroRequestMatchers.body(newer("a")))
                .andRespond(withSuccess(ORDER_JSON, MediaType.APPLICATION_JSON));
        SetUpContract.Calls calls = SetUpContract.of(builder.build());
        assertThat(calls.post("/echo", newer("a"))).isEqualTo(newerStripped("a"));
        assertThatThrownBy(() -> calls.post("/echo", newer("b")))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("expected");
    }
}
