package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(GreetingController.class)
class GreetingControllerTest {
    @Test
    void greets(@Autowired MockMvcTester mvc) throws IOException {
        byte[] answer = mvc.post()
                .uri("/greetings")
                .contentType("application/avro")
                .accept("application/avro;framing=single-object")
                .content(new Greeting("Ada", Mood.CALM).toByteBuffer().array())
                .exchange()
                .getResponse()
                .getContentAsByteArray();
        assertThat(Greeting.fromByteBuffer(ByteBuffer.wrap(answer))).isEqualTo(new Greeting("Hello, Ada", Mood.GLAD));
    }
}
