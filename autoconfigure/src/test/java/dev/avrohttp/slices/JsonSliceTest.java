package dev.avrohttp.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.boot.test.json.JacksonTester;

@JsonTest
class JsonSliceTest {

    @Autowired
    private JacksonTester<Order> json;

    @Test
    void aRecordIsPlainJson() throws IOException {
        assertThat(json.write(Fixtures.order("a")).getJson()).isEqualTo(Fixtures.ORDER_JSON);
        assertThat(json.parseObject(Fixtures.ORDER_JSON)).isEqualTo(Fixtures.order("a"));
    }
}
