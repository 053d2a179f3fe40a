package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(GreetingController.class)
class GreetingControllerTest {
    @Test
    void greets(@Autowired MockMvcTester mvc, @Autowired AvroCodec codec) {
        AvroAdapter<Greeting> greetings = codec.adapter(Greeting.class);
        byte[] answer = mvc.post()
                .uri("/greetings")
                .contentType("application/avro")
                .content(greetings.encode(new Greeting("Ada", Mood.CALM)))
                .exchange()
                .getResponse()
                .getContentAsByteArray();
        assertThat(greetings.decode(answer)).isEqualTo(new Greeting("Hello, Ada", Mood.GLAD));
    }
}
