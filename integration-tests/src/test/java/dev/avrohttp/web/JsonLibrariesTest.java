package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.ORDER_JSON;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.classes.Memo;
import dev.avrohttp.support.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.hateoas.EntityModel;
import org.springframework.hateoas.Link;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

@ExtendWith(OutputCaptureExtension.class)
class JsonLibrariesTest {

    @ParameterizedTest
    @ValueSource(strings = {"gson", "jackson2"})
    void withAnotherJsonLibraryRecordsWorkAndStartUpNamesTheLimit(String library, CapturedOutput output) {
        try (App app = App.start(Stack.MVC, "spring.http.converters.preferred-json-mapper=" + library)) {
            assertThat(output).contains("cannot handle an Avro record inside a map", "spring-boot-starter-jackson");
            SetUpContract.assertVersionsResolve(
                    SetUpContract.of(app.bean(RestClient.Builder.class)
                            .baseUrl(app.url())
                            .build()),
                    app);
            assertThat(app.curl("/list").post(Wire.JSON, "[" + ORDER_JSON + "]").text())
                    .isEqualTo("[" + ORDER_JSON + "]");
            app.curl("/conflict").accept(Wire.AVRO).get().is(409, Wire.JSON);
        }
    }

    @RestController
    static class Models {
        @PostMapping("/model")
        EntityModel<dev.avrohttp.fixture.v1.Order> model(
                @RequestBody EntityModel<dev.avrohttp.fixture.v1.Order> model) {
            return EntityModel.of(model.getContent(), Link.of("/a"));
        }
    }

    @Test
    void anEntityModelFlattensItsRecordBothWays() {
        try (App app = App.start(Stack.MVC, List.of(Models.class))) {
            assertThat(app.curl("/model").post(Wire.JSON, ORDER_JSON).text())
                    .contains(ORDER_JSON.substring(1, ORDER_JSON.length() - 1), "\"/a\"");
        }
    }

    @RestController
    static class Memos {
        @PostMapping("/memo")
        Memo memo(@RequestBody Memo memo) {
            return memo;
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMarkedClassStaysJsonWhereAnotherLibraryWritesIt(CapturedOutput log) {
        try (App server =
                App.start(Stack.MVC, List.of(Memos.class), "spring.http.converters.preferred-json-mapper=gson")) {
            assertThat(server.port()).isPositive();
        }
        assertThat(log.getAll()).contains("Memo stays JSON", "GsonHttpMessageConverter", "Let Jackson 3 write it");
    }
}
