package dev.avrohttp.calls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.automatic.Wiretap;
import dev.avrohttp.calls.Quotes.Quote;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.PropertyNamingStrategies;

/** Any sequence of calls gives the values that it gives with the starter off, and runs each handler as often. */
class SameAsWithoutStarterTest {
    private static final long SEED = Long.getLong("calls.seed", 20);
    private static final int CALLS = Integer.getInteger("calls.count", 400);
    private static final String OFF = "avro.http.enabled=false";

    private static final List<String> STATUSES =
            List.of("200", "200", "200", "201", "204", "409", "415", "415-thrown", "415-listed", "500");

    /** With these, even a small body gains from automatic mode. */
    public static class LongNames extends PropertyNamingStrategies.NamingBase {
        @Override
        public String translate(String name) {
            return name.equals("tags") ? name.repeat(40) : name;
        }
    }

    @ParameterizedTest
    @CsvSource({"MVC,false", "WEBFLUX,false", "MVC,true", "WEBFLUX,true"})
    void randomCallsAgreeWithTheReferee(Stack stack, boolean automatic) {
        String mode = "avro.http.automatic.enabled=" + automatic;
        String names = "spring.jackson.property-naming-strategy=" + LongNames.class.getName();
        try (App server = App.start(
                        stack,
                        List.of(Quotes.class),
                        names,
                        mode,
                        "avro.http.compression.enabled=true",
                        "avro.http.compression.min-size=100B");
                App plainServer = App.start(stack, List.of(Quotes.class), names, OFF);
                App caller = Callers.start(names, mode, "avro.http.compression.enabled=true");
                App projectingCaller = Callers.start(names, mode, "avro.http.projection.enabled=true");
                App plainCaller = Callers.start(names, OFF)) {
            RouteReport routes = server.bean(AvroHttpContext.class).report();
            routes.enable();
            Callers projecting = new Callers(projectingCaller);
            Callers on = new Callers(caller);
            Callers off = new Callers(plainCaller);
            Random random = new Random(SEED);
            List<String> differences = new ArrayList<>();
            for (int number = 0; number < CALLS; number++) {
                Step step = Step.next(random, number / 10);
                String expected = step.run(off, plainServer);
                assertThat(expected).as("%s with the starter off", step).startsWith("handled 1, ");
                // A first call is whole.
                step.run(projecting, server);
                Map.of(
                                "both ends, with projection",
                                step.run(projecting, server),
                                "both ends",
                                step.run(on, server),
                                "the caller",
                                step.run(on, plainServer),
                                "the server",
                                step.run(off, server))
                        .forEach((starter, actual) -> {
                            if (!actual.equals(expected)) {
                                differences.add("%s with the starter on %s: %.150s, not %.150s"
                                        .formatted(step, starter, actual, expected));
                            }
                        });
            }
            assertThat(differences)
                    .as("%d differences with the seed %d", differences.size(), SEED)
                    .isEmpty();
            assertThat(routes.describe().stream().anyMatch(row -> row.containsKey("projectedCalls")))
                    .isEqualTo(automatic);
            for (String direction : List.of("request", "response")) {
                assertThat(server.count("avro.http.payload.size", "format", "avro-exact", "direction", direction))
                        .as(direction)
                        .isPositive();
            }
        }
    }

    /** Each round has routes of its own. Its first calls have no onlookers, so that the later ones meet a route that is on Avro. */
    @ParameterizedTest
    @EnumSource
    void onlookersSeeAndDoWhatTheyWouldWithoutTheStarter(Stack stack) throws IOException {
        String names = "spring.jackson.property-naming-strategy=" + LongNames.class.getName();
        String automatic = "avro.http.automatic.enabled=true";
        List<Class<?>> beans =
                List.of(Quotes.class, stack == Stack.MVC ? ServletOnlookers.class : ReactiveOnlookers.class);
        try (App server = App.start(stack, beans, names, automatic);
                App plainServer = App.start(stack, beans, names, OFF);
                App caller = App.start(null, List.of(), names, automatic);
                App plainCaller = App.start(null, List.of(), names, OFF);
                Wiretap cut = new Wiretap(server);
                Wiretap plainCut = new Wiretap(plainServer)) {
            cut.cutsAnswers = true;
            plainCut.cutsAnswers = true;
            Random random = new Random(SEED);
            List<String> differences = new ArrayList<>();
            WatchedCall call = null;
            for (int number = 0; number < CALLS * 3 / 4; number++) {
                call = number % 5 == 0 ? WatchedCall.unwatched(random, lettersOf(number)) : call;
                call = number % 5 < 2 ? call : call.withOtherOnlookers(random);
                String expected = call.run(plainCaller, plainServer, call.cut() ? plainCut.url() : plainServer.url());
                String actual = call.run(caller, server, call.cut() ? cut.url() : server.url());
                if (!actual.equals(expected)) {
                    differences.add("%s:%n  %s%n  and not%n  %s"
                            .formatted(call, actual, expected)
                            .replaceAll("(tags)+", "tags"));
                }
            }
            assertThat(differences)
                    .as("%d differences with the seed %d", differences.size(), SEED)
                    .isEmpty();
            assertThat(cut.take()).anyMatch(exchange -> exchange.endsWith("200 container"));
            for (String direction : List.of("request", "response")) {
                assertThat(server.count("avro.http.payload.size", "format", "avro-exact", "direction", direction))
                        .as(direction)
                        .isGreaterThan(CALLS / 10.0);
            }
        }
    }

    /** A client takes a segment with a digit for an identifier. */
    private static String lettersOf(int number) {
        return Integer.toString(number)
                .chars()
                .mapToObj(digit -> Character.toString('a' + digit - '0'))
                .collect(Collectors.joining());
    }

    /** A length of 0 stands for a GET. */
    private record Step(Callers.Kind kind, Callers.Reader reader, String path, int length) {
        /** A client takes all paths of a round for one route, since they differ only in digits. Each round starts afresh. */
        static Step next(Random random, int round) {
            String name = lettersOf(round);
            return new Step(
                    pick(random, List.of(Callers.Kind.values())),
                    pick(
                            random,
                            random.nextInt(2) == 0
                                    ? List.of(Callers.Reader.QUOTE, Callers.Reader.PART)
                                    : List.of(Callers.Reader.values())),
                    "/" + pick(random, List.of(1, 1, 1, 1, 1, 2, 3, 4, 4)) + "/" + name + "/" + pick(random, STATUSES),
                    pick(random, List.of(0, 3, 3, 3000)));
        }

        private static <T> T pick(Random random, List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        String run(Callers callers, App server) {
            AtomicInteger handled = server.bean(Quotes.class).handled;
            handled.set(0);
            Quote body = length == 0 ? null : new Quote("é".repeat(length), length, List.of("a", "b"));
            String seen = callers.call(kind, reader, URI.create(server.url() + path), body);
            return "handled " + handled + ", " + seen.replaceAll("\"(timestamp|requestId)\":\"[^\"]*\"", "");
        }
    }
}
