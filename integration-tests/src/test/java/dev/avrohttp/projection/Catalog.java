package dev.avrohttp.projection;

import dev.avrohttp.AvroRecord;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;
import org.springframework.web.util.ContentCachingResponseWrapper;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A service whose callers read a part of its answers. Its generated records are of the second version. */
public final class Catalog {
    static final int COUNT = 30;

    /** How often a description has been asked for. */
    static final AtomicInteger DESCRIBED = new AtomicInteger();

    private Catalog() {}

    record Product(long id, String name, String description, int priceInCents) {
        @Override
        public String description() {
            DESCRIBED.incrementAndGet();
            return description;
        }
    }

    record Readings(int count, double[] values) {}

    @AvroRecord
    record Offer(long id, String name, String description) {}

    /** The next release of the service, which has renamed a property and added one. */
    @RestController
    static class Next {
        record Product(String colour, long id, String title, String description, int priceInCents) {}

        @GetMapping("/products")
        List<Product> products() {
            return IntStream.range(0, COUNT)
                    .mapToObj(id -> new Product("red", id, "Vase " + id, "Holds flowers", 1990))
                    .toList();
        }

        /** It is still on the first version of this schema. */
        @GetMapping("/orders")
        List<dev.avrohttp.fixture.v1.Order> orders() {
            return Collections.nCopies(COUNT, Fixtures.order("a"));
        }
    }

    /** The handlers that read the same on both stacks. */
    abstract static class Handlers {
        @GetMapping("/products")
        List<Product> products() {
            return IntStream.range(0, COUNT)
                    .mapToObj(id -> new Product(id, "Vase " + id, "Holds flowers", 1990))
                    .toList();
        }

        @GetMapping("/search")
        List<Product> search(@RequestParam int count) {
            return products().subList(0, count);
        }

        @GetMapping("/offers")
        List<Offer> offers() {
            return Collections.nCopies(COUNT, new Offer(1, "Vase", "Holds flowers"));
        }

        @GetMapping(path = "/avro-offers", produces = "application/avro")
        List<Offer> offersByAvroRules() {
            return offers();
        }

        /** Each takes four bytes as JSON, and eight as Avro. */
        @GetMapping("/readings")
        Readings readings() {
            return new Readings(500, new double[500]);
        }

        @GetMapping("/order")
        Order order() {
            return Fixtures.newer("a");
        }

        @GetMapping("/orders")
        List<Order> orders() {
            return Collections.nCopies(COUNT, order());
        }

        @GetMapping("/as/{status}/products")
        ResponseEntity<List<Product>> products(
                @PathVariable int status, @RequestParam(required = false) String header) {
            return answer(status, header).body(products());
        }

        @GetMapping("/as/{status}/orders")
        ResponseEntity<List<Order>> orders(@PathVariable int status, @RequestParam(required = false) String header) {
            return answer(status, header).body(orders());
        }

        /** A header is given as {@code name:value}. */
        private static ResponseEntity.BodyBuilder answer(int status, String header) {
            ResponseEntity.BodyBuilder answer = ResponseEntity.status(status);
            return header == null ? answer : answer.header(header.split(":")[0], header.split(":")[1]);
        }
    }

    @RestController
    static class Servlet extends Handlers {
        @GetMapping("/stream")
        Stream<Order> stream() {
            return Stream.generate(() -> Fixtures.newer("a")).limit(COUNT);
        }

        /** It wraps the response, or replaces Vary afterwards, if the request says so. */
        @Bean
        Filter filter() {
            return (request, response, chain) -> {
                HttpServletResponse answer = (HttpServletResponse) response;
                if (request.getParameter("keep") != null) {
                    ContentCachingResponseWrapper kept = new ContentCachingResponseWrapper(answer);
                    chain.doFilter(request, kept);
                    kept.copyBodyToResponse();
                } else {
                    chain.doFilter(request, response);
                }
                if (request.getParameter("vary") != null) {
                    answer.setHeader("Vary", "Origin");
                }
            };
        }
    }

    @RestController
    static class Reactive extends Handlers {
        @GetMapping("/stream")
        Flux<Order> stream() {
            return Flux.range(0, COUNT).map(number -> Fixtures.newer("a"));
        }

        @Bean
        WebFilter filter() {
            return (exchange, chain) -> {
                ServerHttpResponse answer = exchange.getResponse();
                Set<String> asked = exchange.getRequest().getQueryParams().keySet();
                if (asked.contains("vary")) {
                    answer.beforeCommit(
                            () -> Mono.fromRunnable(() -> answer.getHeaders().set("Vary", "Origin")));
                }
                ServerHttpResponse kept = new ServerHttpResponseDecorator(answer) {
                    @Override
                    public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
                        return super.writeWith(DataBufferUtils.join(body));
                    }
                };
                return chain.filter(
                        asked.contains("keep")
                                ? exchange.mutate().response(kept).build()
                                : exchange);
            };
        }
    }

    public static App start(Stack stack, String... properties) {
        return App.start(
                stack,
                List.of(stack == Stack.MVC ? Servlet.class : Reactive.class),
                Stream.concat(Stream.of(Shop.AUTOMATIC, Shop.ENDPOINT), Stream.of(properties))
                        .toArray(String[]::new));
    }
}
