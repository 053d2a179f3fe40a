package example;

import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** A JSON service that knows nothing of Avro. It calls its own kind through a proxy. */
@SpringBootApplication
@RestController
public class Application {
    private static final Logger logger = LoggerFactory.getLogger(Application.class);

    private final RestClient client;
    private final RestClient signing;

    record Item(String product, int quantity) {}

    record Basket(long id, List<Item> items) {
        static Basket of(long id) {
            return new Basket(
                    id,
                    IntStream.range(0, 30)
                            .mapToObj(line -> new Item("product " + (id + line), line))
                            .toList());
        }
    }

    /** A caller's classes, which read a part of a basket. */
    record Quantities(List<Quantity> items) {}

    record Quantity(int quantity) {}

    Application(RestClient.Builder builder, @Value("${proxy.url}") String proxy) {
        this.client = builder.baseUrl(proxy).build();
        this.signing = client.mutate().requestInterceptor(Signatures.SIGNER).build();
    }

    public static void main(String[] args) {
        SpringApplication.run(Application.class, args);
    }

    @PostMapping("/baskets")
    Basket store(@RequestBody Basket basket) {
        logger.info("handled POST {}", basket.id());
        return basket;
    }

    @PostMapping("/signed")
    Basket storeSigned(@RequestBody Basket basket) {
        logger.info("handled SIGNED {}", basket.id());
        return basket;
    }

    @GetMapping("/baskets")
    Basket find(@RequestParam long id) {
        logger.info("handled GET {}", id);
        return Basket.of(id);
    }

    @GetMapping("/parts")
    Basket findForPart(@RequestParam long id) {
        logger.info("handled PART {}", id);
        return Basket.of(id);
    }

    @GetMapping("/check")
    boolean check(@RequestParam long id) {
        Basket basket = Basket.of(id);
        Basket stored = client.post().uri("/baskets").body(basket).retrieve().body(Basket.class);
        Basket found = client.get().uri("/baskets?id={id}", id).retrieve().body(Basket.class);
        Basket signed = signing.post().uri("/signed").body(basket).retrieve().body(Basket.class);
        Quantities part = client.get().uri("/parts?id={id}", id).retrieve().body(Quantities.class);
        Quantities expected =
                new Quantities(IntStream.range(0, 30).mapToObj(Quantity::new).toList());
        return basket.equals(stored) && basket.equals(found) && basket.equals(signed) && expected.equals(part);
    }

    @GetMapping("/ready")
    void ready() {}
}
