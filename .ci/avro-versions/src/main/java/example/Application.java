package example;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericRecord;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

@SpringBootApplication
@RestController
public class Application {
    private final RestClient client;

    Application(RestClient.Builder builder, @Value("${server.port}") int port) {
        this.client = builder.baseUrl("http://127.0.0.1:" + port).build();
    }

    public static void main(String[] arguments) {
        SpringApplication.run(Application.class, arguments);
    }

    @GetMapping("/ready")
    String ready() {
        return "ready";
    }

    @PostMapping("/echo")
    Reading echo(@RequestBody Reading reading) {
        return reading;
    }

    @PostMapping("/relay")
    Map<String, Reading> relay(@RequestBody Reading reading) {
        return Map.of(
                "echo", client.post().uri("/echo").body(reading).retrieve().body(Reading.class));
    }

    @PostMapping("/micros")
    String micros(@RequestBody Reading reading) {
        Instant micros = reading.getMicros();
        return micros.toString();
    }

    @PostMapping("/generic")
    List<GenericRecord> generic(@RequestBody List<GenericRecord> records) {
        return records;
    }
}
