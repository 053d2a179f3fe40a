package dev.avrohttp.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Generator;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.json.JsonMapper;

/** As DevTools does: the application's classes are loaded anew for each start, and the library's stay. */
public class RestartTest {
    @Test
    void aRestartReadsWithTheNewClassAndFreesTheOldLoader() throws Exception {
        // Spring's own caches hold classes softly, and this flag makes a collection drop them.
        assertThat(Forked.run(
                        Forked.classPath(jar -> true),
                        Duration.ofMinutes(2),
                        "-XX:SoftRefLRUPolicyMSPerMB=0",
                        RestartTest.class.getName()))
                .contains("freed");
    }

    public static void main(String[] arguments) {
        WeakReference<ClassLoader> first =
                run(Notation.r("n:int", "e:{'type':'enum','name':'E','symbols':['A']}='A'"), "{'n':1,'e':'A'}");
        run(Notation.r("n:int", "added:int=5"), "{'n':1,'added':5}");
        await().atMost(Duration.ofSeconds(30)).until(() -> {
            System.gc();
            return first.get() == null;
        });
        System.out.println("freed");
        System.exit(0);
    }

    @RestController
    public abstract static class Echo<T> {
        @PostMapping("/")
        public T echo(@RequestBody T record) {
            return record;
        }
    }

    private static WeakReference<ClassLoader> run(String schema, String expected) {
        Class<?> record = Generator.USUAL
                .classes(List.of(Notation.schema(schema, "restart")))
                .get(0);
        Class<?> controller = new net.bytebuddy.ByteBuddy()
                .subclass(net.bytebuddy.description.type.TypeDescription.Generic.Builder.parameterizedType(
                                Echo.class, record)
                        .build())
                .name("restart.Controller")
                .make()
                .load(record.getClassLoader())
                .getLoaded();
        try (App app = App.start(Stack.MVC, List.of(controller))) {
            byte[] binary =
                    app.curl("/").accept(Wire.AVRO).post(Wire.JSON, "{'n':1}").bytes();
            assertThat(app.curl("/").accept(Wire.JSON).post(Wire.AVRO, binary).text())
                    .isEqualTo(Notation.json(expected));
            assertThat(app.bean(JsonMapper.class)
                            .writeValueAsString(Map.of(
                                    "k",
                                    app.bean(RestClient.Builder.class)
                                            .build()
                                            .post()
                                            .uri(app.url())
                                            .body(app.bean(JsonMapper.class).readValue(Notation.json(expected), record))
                                            .retrieve()
                                            .body(record))))
                    .isEqualTo(Notation.json("{'k':" + expected + "}"));
        }

        return new WeakReference<>(record.getClassLoader());
    }
}
