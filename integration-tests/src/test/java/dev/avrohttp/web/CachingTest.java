package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.classes.Memo;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.hc.client5.http.cache.HttpCacheContext;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.cache.CacheConfig;
import org.apache.hc.client5.http.impl.cache.CachingHttpClients;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ShallowEtagHeaderFilter;

/** Entity tags, through a real shared cache. */
class CachingTest {

    @RestController
    static class Tagged {
        @GetMapping("/tagged")
        ResponseEntity<Order> tagged() {
            return ResponseEntity.ok()
                    .eTag("v7")
                    .cacheControl(CacheControl.noCache().cachePublic())
                    .body(newer("a"));
        }

        @CrossOrigin
        @GetMapping("/dated")
        ResponseEntity<Order> dated() {
            return cacheable().lastModified(1_000_000).body(newer("a"));
        }

        @CrossOrigin
        @GetMapping("/marked")
        ResponseEntity<Memo> marked() {
            return cacheable().eTag("v7").varyBy("Cookie").body(new Memo("a"));
        }

        @CrossOrigin
        @GetMapping("/none-marked")
        ResponseEntity<List<Memo>> noneMarked() {
            return cacheable().lastModified(1_000_000).body(List.of());
        }

        @GetMapping("/bytes")
        ResponseEntity<byte[]> bytes() {
            return cacheable()
                    .eTag("v7")
                    .contentType(MediaType.valueOf(Wire.AVRO))
                    .body(new byte[] {1});
        }

        private ResponseEntity.BodyBuilder cacheable() {
            return ResponseEntity.ok().cacheControl(CacheControl.maxAge(Duration.ofSeconds(1)));
        }

        @PostMapping("/tagged")
        String change(@RequestHeader("If-Match") String tag) {
            return tag;
        }
    }

    @ParameterizedTest
    @EnumSource
    void noCallerGetsAFormThatItDidNotAccept(Stack stack) throws IOException {
        List<String> types =
                List.of(Wire.AVRO, Wire.JSON, Wire.CONTAINER, Wire.AVRO_JSON, "*/*", Wire.AVRO + ";known=none");
        try (App app = App.start(stack, List.of(Tagged.class))) {
            for (int first = 0; first < types.size(); first++) {
                try (CloseableHttpClient cache = CachingHttpClients.custom()
                        .setCacheConfig(
                                CacheConfig.custom().setSharedCache(true).build())
                        .build()) {
                    for (int call = 0; call < 2 * types.size(); call++) {
                        String type = types.get((first + call) % types.size());
                        HttpGet get = new HttpGet(app.url() + "/tagged");
                        get.setHeader("Accept", type);
                        HttpCacheContext context = HttpCacheContext.create();
                        byte[] body =
                                cache.execute(get, context, response -> EntityUtils.toByteArray(response.getEntity()));
                        assertThat(body)
                                .as(type)
                                .isEqualTo(
                                        app.curl("/tagged").accept(type).get().bytes());
                        if (call >= types.size()) {
                            assertThat(context.getCacheResponseStatus())
                                    .as(type)
                                    .asString()
                                    .isIn("VALIDATED", "CACHE_HIT");
                        }
                    }
                }
            }
            assertThat(app.curl("/tagged").get().header("ETag")).isEqualTo("\"v7\"");
            for (String type : types) {
                String tag = app.curl("/tagged").accept(type).get().header("ETag");
                assertThat(app.curl("/tagged")
                                .accept(type)
                                .header("If-None-Match", tag)
                                .get()
                                .status())
                        .isEqualTo(304);
                assertThat(app.curl("/tagged")
                                .header("If-Match", tag)
                                .post("text/plain", "")
                                .text())
                        .isEqualTo("\"v7\"");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyFormAndIts304HaveTheSameSingleVaryLine(Stack stack) {
        try (App app = App.start(stack, List.of(Tagged.class), "avro.http.compression.enabled=true")) {
            for (String path : List.of("/dated", "/marked", "/none-marked")) {
                for (String type : List.of(Wire.AVRO, Wire.JSON, "*/*")) {
                    Curl.Answer full = app.curl(path).accept(type).get();
                    Curl.Answer same = (path.equals("/marked")
                                    ? app.curl(path).header("If-None-Match", full.header("ETag"))
                                    : app.curl(path).header("If-Modified-Since", full.header("Last-Modified")))
                            .accept(type)
                            .get();
                    assertThat(List.of(full.status(), same.status())).containsExactly(200, 304);
                    for (Curl.Answer answer : List.of(full, same)) {
                        assertThat(answer.response().headers().allValues("Vary"))
                                .as("%s %s %s", path, type, answer.status())
                                .hasSize(1);
                    }
                    assertThat(same.header("Vary").split(", "))
                            .containsExactlyInAnyOrder(full.header("Vary").split(", "))
                            .contains("Accept", "Accept-Encoding", path.equals("/marked") ? "Cookie" : "Origin");
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerOfBytesKeepsItsOwnTagAndGetsNoVary(Stack stack) {
        try (App app = App.start(stack, List.of(Tagged.class))) {
            Curl.Answer answer = app.curl("/bytes")
                    .accept(Wire.AVRO)
                    .header("If-None-Match", "\"v7\"")
                    .get();
            assertThat(answer.status() + answer.header("ETag") + answer.header("Vary"))
                    .isEqualTo("304\"v7\"");
            assertThat(app.curl("/tagged")
                            .accept(Wire.AVRO)
                            .header("If-None-Match", "\"v7\"")
                            .get()
                            .status())
                    .isEqualTo(200);
        }
    }

    @Test
    void aContainerHasTheSameShallowTagEachTime() {
        try (App app = App.start(Stack.MVC, List.of(MvcShop.class, ShallowEtagHeaderFilter.class))) {
            String tag = app.curl("/framed").get().header("ETag");
            assertThat(app.curl("/framed").header("If-None-Match", tag).get().status())
                    .isEqualTo(304);
        }
    }
}
