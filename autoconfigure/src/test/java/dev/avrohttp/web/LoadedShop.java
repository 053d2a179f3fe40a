package dev.avrohttp.web;

import dev.avrohttp.fixture.v1.Cart;
import dev.avrohttp.fixture.v1.Line;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The handlers of {@link OrdinaryLoads}. Each has a twin under {@code /plain}, whose classes Jackson reads and writes. */
@RestController
class LoadedShop {
    private static final Scheduler WORKERS = Schedulers.newBoundedElastic(250, 1000, "worker");

    /** Holds slow handlers until all of their callers have been read, or for their whole time. */
    volatile CountDownLatch arrivals = new CountDownLatch(0);

    volatile Object catalog;

    private final RestClient client;

    record PlainLine(String sku, String description) {}

    record PlainCart(String id, List<PlainLine> lines) {}

    LoadedShop(RestClient.Builder builder) {
        this.client = builder.build();
    }

    static Cart cart(int lines) {
        return new Cart(
                "c",
                IntStream.range(0, lines)
                        .mapToObj(line -> new Line("SKU-" + (1_000_000 + line), "Glass apron, ochre " + line % 100))
                        .toList());
    }

    static PlainCart plainCart(int lines) {
        return new PlainCart(
                "c",
                cart(lines).getLines().stream()
                        .map(line -> new PlainLine(line.getSku(), line.getDescription()))
                        .toList());
    }

    /** Blocks a servlet's thread, as a usual handler does, and no event loop. */
    private static Mono<String> blocking(Callable<Object> work) throws Exception {
        return Schedulers.isInNonBlockingThread()
                        || Thread.currentThread().getName().startsWith("boundedElastic")
                ? Mono.fromCallable(work).map(String::valueOf).subscribeOn(WORKERS)
                : Mono.just(String.valueOf(work.call()));
    }

    private Mono<String> hold(List<?> lines, long millis) throws Exception {
        return blocking(() -> {
            arrivals.countDown();
            arrivals.await(millis, TimeUnit.MILLISECONDS);
            return lines.size();
        });
    }

    @PostMapping("/slow")
    Mono<String> slow(@RequestBody Cart cart, @RequestParam long millis) throws Exception {
        return hold(cart.getLines(), millis);
    }

    @PostMapping("/plain/slow")
    Mono<String> slow(@RequestBody PlainCart cart, @RequestParam long millis) throws Exception {
        return hold(cart.lines(), millis);
    }

    @PostMapping("/echo")
    Cart echo(@RequestBody Cart cart) {
        return cart;
    }

    @PostMapping("/plain/echo")
    PlainCart echo(@RequestBody PlainCart cart) {
        return cart;
    }

    @PostMapping("/relay")
    Mono<String> relay(@RequestBody Cart cart, @RequestParam String to) throws Exception {
        return blocking(() -> client.post()
                .uri(to)
                .body(cart)
                .retrieve()
                .body(Cart.class)
                .getLines()
                .size());
    }

    @PostMapping("/plain/relay")
    Mono<String> relay(@RequestBody PlainCart cart, @RequestParam String to) throws Exception {
        return blocking(() -> client.post()
                .uri(to)
                .body(cart)
                .retrieve()
                .body(PlainCart.class)
                .lines()
                .size());
    }

    @GetMapping("/catalog")
    Cart catalog() {
        return (Cart) catalog;
    }

    @GetMapping("/plain/catalog")
    PlainCart plainCatalog() {
        return (PlainCart) catalog;
    }

    @GetMapping("/carts")
    List<Cart> carts() {
        return List.of((Cart) catalog, cart(1));
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class ServletUploads {
        @PostMapping("/upload")
        String upload(@RequestBody Stream<Cart> carts) {
            return String.valueOf(carts.count());
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class ReactiveUploads {
        @PostMapping("/upload")
        Mono<String> upload(@RequestBody Flux<Cart> carts) {
            return carts.count().map(String::valueOf);
        }
    }
}
