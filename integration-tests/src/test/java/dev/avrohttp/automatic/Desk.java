package dev.avrohttp.automatic;

import dev.avrohttp.automatic.Store.Item;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.server.WebFilter;

/** Handlers that look at their requests and responses, and not only at the body. A client takes all paths under a digit for one route. */
@RestController
class Desk {
    final AtomicInteger handled = new AtomicInteger();
    volatile String redirectTo;

    @PostMapping("/1/length")
    List<Item> plain(@RequestBody List<Item> items) {
        return items;
    }

    @PostMapping("/2/length")
    long length(@RequestBody List<Item> items, @RequestHeader("Content-Length") long length) {
        return length;
    }

    @GetMapping("/relay")
    List<Item> relay(@RequestHeader HttpHeaders headers, @RequestParam String to) throws Exception {
        HttpHeaders copy = HttpHeaders.copyOf(headers);
        Stream.of("Host", "Connection", "Content-Length", "Upgrade", "HTTP2-Settings")
                .forEach(copy::remove);
        return CompletableFuture.supplyAsync(() -> RestClient.create()
                        .get()
                        .uri(to + "/items")
                        .headers(sent -> sent.addAll(copy))
                        .retrieve()
                        .body(new ParameterizedTypeReference<List<Item>>() {}))
                .get();
    }

    @PostMapping("/digest")
    ResponseEntity<List<Item>> digest(@RequestBody List<Item> items, @RequestParam(required = false) String header) {
        return header == null
                ? ResponseEntity.ok(items)
                : ResponseEntity.ok().header(header, "sha-256=:AAAA:").body(items);
    }

    @PostMapping("/moving")
    ResponseEntity<List<Item>> moving(@RequestBody List<Item> items) {
        handled.incrementAndGet();
        return redirectTo == null
                ? ResponseEntity.ok(items)
                : ResponseEntity.status(307).header("Location", redirectTo).build();
    }

    @PostMapping("/later")
    CompletableFuture<List<Item>> later(@RequestBody List<Item> items) {
        return CompletableFuture.supplyAsync(() -> items);
    }

    @GetMapping("/files/{name}")
    List<Item> file(@PathVariable String name) {
        return Store.items(100);
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class OnServlet {
        @Autowired
        private Desk desk;

        @PostMapping("/reset")
        void reset(@RequestBody List<Item> items, @RequestParam boolean refuse, HttpServletResponse response) {
            desk.handled.incrementAndGet();
            if (refuse) {
                response.reset();
                response.setStatus(415);
            }
        }

        /** Lets a request in only with a key, checks its size, and adds a header after the handler. */
        @Bean
        Filter guard() {
            return (request, response, chain) -> {
                HttpServletRequest http = (HttpServletRequest) request;
                if (http.getRequestURI().startsWith("/locked")) {
                    ((HttpServletResponse) response).sendError(401);
                } else if (http.getHeader("Max-Length") != null
                        && http.getContentLength() > http.getIntHeader("Max-Length")) {
                    ((HttpServletResponse) response).setStatus(413);
                } else {
                    chain.doFilter(request, response);
                    ((HttpServletResponse) response).setHeader("Afterwards", "set");
                }
            };
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class OnWebFlux {
        @Autowired
        private Desk desk;

        @PostMapping("/reset")
        void reset(@RequestBody List<Item> items, @RequestParam boolean refuse, ServerHttpResponse response) {
            desk.handled.incrementAndGet();
            if (refuse) {
                response.getHeaders().clear();
                response.setStatusCode(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
            }
        }

        @Bean
        WebFilter guard() {
            return (exchange, chain) -> {
                HttpHeaders headers = exchange.getRequest().getHeaders();
                String max = headers.getFirst("Max-Length");
                if (exchange.getRequest().getPath().value().startsWith("/locked")) {
                    exchange.getResponse().setStatusCode(HttpStatus.UNAUTHORIZED);
                } else if (max != null && headers.getContentLength() > Long.parseLong(max)) {
                    exchange.getResponse().setStatusCode(HttpStatus.CONTENT_TOO_LARGE);
                } else {
                    exchange.getResponse().getHeaders().set("Afterwards", "set");
                    return chain.filter(exchange.mutate()
                            .request(request -> request.header("Guarded", "yes"))
                            .build());
                }
                return exchange.getResponse().setComplete();
            };
        }
    }
}
