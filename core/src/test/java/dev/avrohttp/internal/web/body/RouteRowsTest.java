package dev.avrohttp.internal.web.body;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RouteRowsTest {
    private static final int THREADS = 2;
    private static final int ROUTES = 400;

    @Test
    void firstCallsThatComeTogetherAreAllCounted() throws InterruptedException {
        RouteReport report = AvroHttpContext.of(AvroCodec.create()).report();
        report.enable();
        AtomicInteger arrived = new AtomicInteger();
        Callable<Void> callEachRoute = () -> {
            for (int route = 1; route <= ROUTES; route++) {
                // A barrier would wake the threads too far apart.
                arrived.incrementAndGet();
                while (arrived.get() < route * THREADS) {
                    Thread.yield();
                }
                report.row(Side.SERVER, "GET", route, false).stayedJson(JsonReason.NOT_OFFERED);
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        threads.invokeAll(Collections.nCopies(THREADS, callEachRoute));
        threads.shutdown();

        assertThat(report.describe())
                .extracting(row -> row.get("calls"))
                .hasSize(ROUTES)
                .containsOnly((long) THREADS);
    }
}
