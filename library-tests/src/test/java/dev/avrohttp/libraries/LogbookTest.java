package dev.avrohttp.libraries;

import static dev.avrohttp.libraries.Ledger.BODY;
import static dev.avrohttp.libraries.Ledger.ENTRIES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.client.RestClient;
import org.zalando.logbook.Correlation;
import org.zalando.logbook.HttpLogWriter;
import org.zalando.logbook.Precorrelation;
import org.zalando.logbook.autoconfigure.LogbookAutoConfiguration;
import org.zalando.logbook.spring.LogbookClientHttpRequestInterceptor;

/** Logbook logs what it would without the starter, and hides what it has been told to. */
class LogbookTest {
    static final String EXCLUDED = "spring.autoconfigure.exclude=" + LogbookAutoConfiguration.class.getName();

    static class Lines implements HttpLogWriter {
        final List<String> all = new CopyOnWriteArrayList<>();

        @Override
        public void write(Precorrelation correlation, String request) {
            all.add(request);
        }

        @Override
        public void write(Correlation correlation, String response) {
            all.add(response);
        }
    }

    /** Returns the log of three calls, without what differs from one run to the next. */
    private static List<String> log(String mode, boolean logsServer) {
        String[] logging = {mode, "logbook.obfuscate.json-body-fields=sku", "logbook.format.style=http"};
        String[] silent = {mode, EXCLUDED};
        try (App server = App.start(Stack.MVC, List.of(Ledger.class, Lines.class), logsServer ? logging : silent);
                App caller = App.start(null, List.of(Lines.class), logsServer ? silent : logging)) {
            for (int i = 0; i < 3; i++) {
                assertThat(post(caller, server.url() + "/entries", !logsServer)).isEqualTo(BODY);
            }
            List<String> lines = (logsServer ? server : caller).bean(Lines.class).all;
            await().until(() -> lines.size() == 6);
            return lines.stream()
                    .map(entry -> entry.replaceAll(
                            "(?im)^(Duration|Date|traceparent):.*|(?<=Request|Response): \\w+|(?<=127.0.0.1):\\d+", ""))
                    .sorted()
                    .toList();
        }
    }

    private static List<Ledger.Entry> post(App caller, String url, boolean logs) {
        RestClient.Builder client = caller.bean(RestClient.Builder.class);
        return (logs ? client.requestInterceptor(caller.bean(LogbookClientHttpRequestInterceptor.class)) : client)
                .build()
                .post()
                .uri(url)
                .body(BODY)
                .retrieve()
                .body(ENTRIES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLogIsAsWithoutTheStarter(boolean logsServer) {
        List<String> log = log("avro.http.automatic.enabled=true", logsServer);
        assertThat(log)
                .allSatisfy(
                        entry -> assertThat(entry).contains("\"sku\":\"XXX\"").doesNotContain("secret-"));
        List<String> referee = log("avro.http.enabled=false", logsServer);
        if (logsServer) {
            assertThat(log).isEqualTo(referee);
        } else {
            // The one difference, which the manual states: an answer that has come as Avro has no length.
            assertThat(withoutLengthOfAnswers(log)).isEqualTo(withoutLengthOfAnswers(referee));
        }
    }

    private static List<String> withoutLengthOfAnswers(List<String> log) {
        return log.stream()
                .map(entry -> entry.startsWith("Incoming Response")
                        ? entry.replaceFirst("Content-Length: \\d+\\R", "")
                        : entry)
                .toList();
    }
}
