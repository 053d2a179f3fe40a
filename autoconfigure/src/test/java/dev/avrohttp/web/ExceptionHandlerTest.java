package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.support.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** An application's own handlers, and Boot's problem details, beside the starter's problems. */
class ExceptionHandlerTest {
    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        ResponseEntity<String> any(Exception ex) {
            return ResponseEntity.status(418)
                    .body(
                            ex instanceof AvroRequestException refusal
                                    ? refusal.getCause().getReason() + " "
                                            + refusal.getCause().getPath()
                                    : "other");
        }
    }

    @ParameterizedTest
    @EnumSource(Stack.class)
    void aHandlerTakesOverAllButTheHandshake(Stack stack) {
        try (App app = App.start(stack, List.of(stack == Stack.MVC ? MvcShop.class : FluxShop.class, CatchAll.class))) {
            assertThat(app.curl("/echo")
                            .accept(Wire.AVRO)
                            .post(Wire.AVRO, new byte[] {1})
                            .is(418, "text/plain;charset=UTF-8")
                            .text())
                    .isEqualTo("MALFORMED $.id");
            Curl.Answer handshake = app.curl("/echo").post(Wire.AVRO + ";schema=0", new byte[] {1});
            assertThat(handshake.status() + " " + handshake.header("Accept")).isEqualTo("415 " + Wire.CONTAINER);
        }
    }

    @ParameterizedTest
    @EnumSource(Stack.class)
    void bootsProblemDetailsKeepTheWordsAndThePath(Stack stack) {
        try (App app = App.start(
                stack,
                "spring.mvc.problemdetails.enabled=true",
                "spring.webflux.problemdetails.enabled=true",
                "avro.http.json.fail-on-unknown-fields=true")) {
            for (String accept : List.of(Wire.AVRO, Wire.AVRO_JSON, Wire.JSON, "*/*")) {
                app.curl("/echo")
                        .accept(accept)
                        .post(Wire.JSON, "{'id':'a','extra':1}")
                        .isProblem(400, "$.extra", "unknown");
            }
            app.curl("/parcel").post(Wire.JSON, "{'orders':[{'id':1}]}").isProblem(400, "$.orders[0].id", "a string");
            app.curl("/nowhere").accept(Wire.AVRO).get().is(404, "application/problem+json");
        }
    }

    @Test
    void aStreamThatCannotBeAcceptedIsClosed() {
        try (App app = App.start(Stack.MVC)) {
            assertThat(app.curl("/stream?count=1").accept("text/csv").get().status())
                    .isEqualTo(406);
            assertThat(app.bean(Shop.class).closed).hasValue(1);
        }
    }
}
