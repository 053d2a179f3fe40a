package dev.avrohttp.projection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.automatic.Wiretap;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/** Calls with projection, through a proxy that shows the wire. Each test has a proxy, and so routes, of its own. */
@ParameterizedClass
@EnumSource(Stack.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class TappedCalls {
    /** Each is in a field that the shop's classes lack. */
    static final List<String> UNREAD = List.of("Holds flowers", "gift");

    @Parameter
    Stack stack;

    App caller;
    App server;
    Wiretap wire;
    RestClient rest;
    WebClient web;

    @BeforeAll
    void startCaller() {
        caller = Shop.start();
    }

    @AfterAll
    void stopCaller() {
        caller.close();
    }

    @BeforeParameterizedClassInvocation
    void startServer() {
        server = Catalog.start(stack);
    }

    @AfterParameterizedClassInvocation
    void stopServer() {
        server.close();
    }

    @BeforeEach
    void connect() throws IOException {
        wire = new Wiretap(server);
        rest = caller.bean(RestClient.Builder.class).baseUrl(wire.url()).build();
        web = caller.bean(WebClient.Builder.class).baseUrl(wire.url()).build();
    }

    @AfterEach
    void disconnect() {
        wire.close();
    }

    URI uri(String path) {
        return URI.create(wire.url() + path);
    }

    boolean wasWhole() {
        String body = new String(wire.last().answered(), UTF_8);
        return UNREAD.stream().anyMatch(body::contains);
    }

    /** Makes a call several times, checks each value, and says how each answer has come. */
    String answers(int times, Object expected, Supplier<Object> call) {
        List<String> answers = new ArrayList<>();
        for (int turn = 0; turn < times; turn++) {
            assertThat(call.get()).isEqualTo(expected);
            answers.add(wasWhole() ? "whole" : "part");
        }
        assertThat(wire.take()).as("one exchange for each call").hasSize(times);
        return String.join(" ", answers);
    }

    void assertProjected(Object expected, Supplier<Object> call) {
        assertThat(answers(3, expected, call)).isEqualTo("whole part part");
    }

    void assertWhole(Object expected, Supplier<Object> call) {
        assertThat(answers(3, expected, call)).isEqualTo("whole whole whole");
    }
}
