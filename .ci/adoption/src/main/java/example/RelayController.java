package example;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

@RestController
class RelayController {
    private final RestClient client;

    RelayController(RestClient.Builder builder, @Value("${relay.port:${server.port:8080}}") int port) {
        this.client = builder.baseUrl("http://127.0.0.1:" + port).build();
    }

    @GetMapping("/relay")
    Greeting relay(@RequestParam(defaultValue = "Ada") String text) {
        Greeting greeting = Greeting.newBuilder().setText(text).build();
        return client.post().uri("/greetings").body(greeting).retrieve().body(Greeting.class);
    }
}
