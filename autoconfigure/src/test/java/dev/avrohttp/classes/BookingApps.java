package dev.avrohttp.classes;

import dev.avrohttp.web.App;
import dev.avrohttp.web.Client;
import dev.avrohttp.web.Stack;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.provider.Arguments;

/** A caller, and servers of both stacks with and without the starter. All of them have a mapper that writes snake case. */
abstract class BookingApps {
    private static final String SNAKE_CASE = "spring.jackson.property-naming-strategy=SNAKE_CASE";
    static final Map<Stack, App> SERVERS = new EnumMap<>(Stack.class);
    static final Map<Stack, App> WITHOUT_STARTER = new EnumMap<>(Stack.class);

    static App caller;

    @BeforeAll
    static void start() {
        for (Stack stack : Stack.values()) {
            List<Class<?>> beans =
                    List.of(stack == Stack.MVC ? MvcBookingController.class : FluxBookingController.class);
            SERVERS.put(
                    stack,
                    App.start(
                            stack,
                            beans,
                            SNAKE_CASE,
                            "management.endpoints.web.exposure.include=avro",
                            "avro.http.metrics.baseline-rate=1"));
            WITHOUT_STARTER.put(stack, App.start(stack, beans, SNAKE_CASE, "avro.http.enabled=false"));
        }
        caller = App.start(null, List.of(), SNAKE_CASE);
    }

    @AfterAll
    static void stop() {
        caller.close();
        SERVERS.values().forEach(App::close);
        WITHOUT_STARTER.values().forEach(App::close);
    }

    @BeforeEach
    void forgetEarlierRequests() {
        Stream.concat(SERVERS.values().stream(), WITHOUT_STARTER.values().stream())
                .forEach(server -> {
                    requestTypes(server);
                    server.bean(BookingController.class).handled.set(0);
                });
    }

    static Stream<Arguments> pairs() {
        return Stream.of(Stack.values())
                .flatMap(stack -> Stream.of(Client.Kind.values()).map(kind -> Arguments.of(stack, kind)));
    }

    static List<String> requestTypes(App server) {
        return server.bean(BookingController.class).takeRequestTypes();
    }

    static double avroResponses(App server) {
        return server.count(
                "avro.http.payload.size",
                "format",
                "avro-exact",
                "direction",
                "response",
                "record",
                "dev.avrohttp.classes.Bookings.Booking");
    }

    static Client client(Client.Kind kind, App server) {
        return Client.of(kind, caller, server.url());
    }
}
