package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.OFF;
import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.automatic.Store.Item;
import dev.avrohttp.exact.Parts;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.web.App;
import dev.avrohttp.web.LoadedCaller;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.reactive.function.client.WebClientResponseException;

/** Values that the exact form must not change, in whole calls. The reactive server is called by the reactive client. */
@ParameterizedClass
@EnumSource(Stack.class)
@ExtendWith(OutputCaptureExtension.class)
class ValueCasesTest {
    private static final String ENDPOINT = "management.endpoints.web.exposure.include=avro";

    private static App server;
    private static App caller;
    private static App plainCaller;
    private static App switchedOff;

    private final Stack stack;
    private Wiretap wire;

    record Wallet(List<Item> purchases, Parts.TwoFaced card) {}

    record SeenWallet(Map<String, String> card) {}

    /** Its content is made anew each time that it is asked for. */
    static class Parcel {
        public final List<Item> purchases = items(10);

        private final Supplier<Object> content;

        Parcel(Supplier<Object> content) {
            this.content = content;
        }

        public Object getContent() {
            return content.get();
        }
    }

    record SeenParcel(List<Item> purchases, Object content) {}

    record Tagged(String name, List<String> tags) {}

    @AvroRecord
    @NullMarked
    record Booking(
            String guest,
            LocalDate day,
            Parts.Base room,
            @JsonIgnore @JsonAlias("power") String role) {}

    @AvroRecord(name = "Booking")
    record Claim(String guest, LocalDate day, Parts.Base room, String role, String power) {}

    @RestController
    static class Handlers {
        volatile Supplier<Object> content;

        @GetMapping("/wallet")
        Wallet wallet() {
            return new Wallet(items(10), new Parts.TwoFaced("4111"));
        }

        @PostMapping("/wallet")
        String wallet(@RequestBody SeenWallet wallet) {
            return wallet.card().get("number");
        }

        @GetMapping("/parcel")
        Parcel parcel() {
            return new Parcel(content);
        }

        @PostMapping("/parcel")
        String parcel(@RequestBody SeenParcel parcel) {
            return String.valueOf(parcel.content());
        }

        @PostMapping("/tagged")
        String tagged(@RequestBody Tagged tagged) {
            return tagged.name();
        }

        @PostMapping("/booking/{route}")
        String booking(@RequestBody Booking booking) {
            return Trip.dump(booking).replace("\ud83d", "half");
        }
    }

    ValueCasesTest(Stack stack) {
        this.stack = stack;
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        server = App.start(stack, List.of(Handlers.class), ON, ENDPOINT);
        switchedOff = App.start(stack, List.of(Handlers.class));
        caller = App.start(null, List.of(), ON);
        plainCaller = App.start(null, List.of(), OFF);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        Stream.of(server, switchedOff, caller, plainCaller).forEach(App::close);
    }

    @BeforeEach
    void tap() throws IOException {
        wire = new Wiretap(server);
    }

    @AfterEach
    void untap() {
        wire.close();
    }

    /** Returns the answer, or its status, or the classes of the exception and its causes. */
    private Object call(App from, String path, Object body, Class<?> type) {
        try {
            return new LoadedCaller(from, wire.url(), stack == Stack.WEBFLUX).call(path, body, type);
        } catch (RestClientResponseException ex) {
            return ex.getStatusCode().value();
        } catch (WebClientResponseException ex) {
            return ex.getStatusCode().value();
        } catch (RuntimeException ex) {
            return Stream.<Throwable>iterate(ex, cause -> cause != null, Throwable::getCause)
                    .map(Object::getClass)
                    .toList();
        }
    }

    @Test
    void aDifferenceThatOnlyTheSelfCheckCanSeeGoesOutAsJacksonsJson(CapturedOutput log) {
        for (int i = 0; i < 3; i++) {
            assertThat(call(caller, "/wallet", null, SeenWallet.class))
                    .isEqualTo(new SeenWallet(Map.of("number", "***")));
            assertThat(call(caller, "/wallet", new Wallet(items(10), new Parts.TwoFaced("4111")), String.class))
                    .isEqualTo("***");
        }

        assertThat(wire.take()).containsOnly("none -> 200 json", "json -> 200 json");
        assertThat(server.count("avro.http.mismatches", "side", "server", "path", "$.card.number"))
                .isOne();
        assertThat(caller.count("avro.http.mismatches", "side", "client", "path", "$.card.number"))
                .isOne();
        assertThat(log.getAll())
                .contains("WARN", "ValueCasesTest.Wallet has differed from Jackson's JSON at $.card.number")
                .doesNotContain("4111\"");
        assertThat(server.curl("/actuator/avro").get().text())
                .contains("$.card.number has differed from Jackson's JSON");
    }

    private void warmParcels() {
        server.bean(Handlers.class).content = () -> null;
        for (int i = 0; i < 3; i++) {
            call(caller, "/parcel", null, SeenParcel.class);
            call(caller, "/parcel", new Parcel(() -> null), String.class);
        }
        assertThat(wire.take()).endsWith("none -> 200 bare", "bare -> 200 json");
    }

    private static Supplier<Object> throwingOnce() {
        AtomicBoolean thrown = new AtomicBoolean();
        return () -> {
            if (!thrown.getAndSet(true)) {
                throw new IllegalStateException("closed");
            }
            return null;
        };
    }

    @Test
    void aGetterThatThrowsOnceFailsTheCall() {
        Object expected = call(plainCaller, "/parcel", new Parcel(throwingOnce()), String.class);
        warmParcels();
        server.bean(Handlers.class).content = throwingOnce();

        assertThat(call(caller, "/parcel", null, SeenParcel.class)).isEqualTo(500);
        assertThat(call(caller, "/parcel", new Parcel(throwingOnce()), String.class))
                .isEqualTo(expected)
                .asString()
                .contains("IllegalStateException");
    }

    @Test
    void aValueThatCanBeReadOnlyOnceSurvivesARefusal() {
        warmParcels();
        Parts.Once answered = new Parts.Once();
        Parts.Once sent = new Parts.Once();
        server.bean(Handlers.class).content = () -> answered;

        assertThat(((SeenParcel) call(caller, "/parcel", null, SeenParcel.class)).content())
                .isEqualTo(List.of("first", "second"));
        wire.target = switchedOff;
        assertThat(call(caller, "/parcel", new Parcel(() -> sent), String.class))
                .isEqualTo("[first, second]");
        assertThat(wire.take()).containsExactly("none -> 200 bare", "bare -> 415 json", "json -> 200 json");
    }

    @Test
    void aLeafCannotSetItsNeighbour() {
        String leaf = "[],\"name\":\"other\"";
        byte[] body = FuzzTargets.container(
                Notation.utf8("[{'type':'record','name':'R0','fields':[{'name':'name','type':'string'},{'name':'tags',"
                        + "'type':[{'type':'record','name':'Json','fields':[{'name':'text','type':'string'}]}]}]}]"),
                Notation.concat(Notation.hex("00 02 61 00"), Stock.varint(leaf.length()), leaf.getBytes(UTF_8)));

        server.curl("/tagged").post("application/avro-exact", body).isProblem(400, "$.tags", "one JSON value");
    }

    @Test
    void aMarkedClassGoesAsJsonWhereItsSchemaCannotHoldIt() {
        LocalDate day = LocalDate.of(2026, 3, 1);
        wire.target = switchedOff;
        List<Object> bodies = List.of(
                new Booking(null, day, new Parts.Base(), "r"),
                new Booking("cut \ud83d", day, new Parts.Base(), "r"),
                new Booking("ada", LocalDate.MAX, new Parts.Base(), "r"),
                new Booking("ada", day, new Parts.Extended(), "r"),
                new Claim("ada", day, new Parts.Base(), "admin", "admin"));
        for (int i = 0; i < bodies.size(); i++) {
            String path = "/booking/" + (char) ('g' + i);
            Object expected = call(plainCaller, path, bodies.get(i), String.class);

            assertThat(expected).asString().contains("role=null");
            for (int again = 0; again < 3; again++) {
                assertThat(call(switchedOff, path, bodies.get(i), String.class)).isEqualTo(expected);
            }
        }
    }
}
