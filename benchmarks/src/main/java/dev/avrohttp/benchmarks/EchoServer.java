package dev.avrohttp.benchmarks;

import dev.avrohttp.bench.Order;
import dev.avrohttp.bench.Transaction;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Echoes generated records under {@code /avro} and ordinary ones under {@code /json}, with Boot's meters on. */
@EnableAutoConfiguration
@RestController
public class EchoServer {
    /** Prints its port and the milliseconds since the JVM started, and runs until its input ends. */
    public static void main(String[] arguments) throws IOException {
        ConfigurableApplicationContext context = start(arguments);
        System.out.println(context.getEnvironment().getProperty("local.server.port") + " "
                + ManagementFactory.getRuntimeMXBean().getUptime());
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }

    static ConfigurableApplicationContext start(String... arguments) {
        return start(EchoServer.class, arguments);
    }

    static ConfigurableApplicationContext start(Class<?> application, String... arguments) {
        return new SpringApplicationBuilder(application)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.tomcat.max-keep-alive-requests=-1",
                        "spring.main.banner-mode=off",
                        "logging.level.root=off")
                .run(arguments);
    }

    @Bean
    @ConditionalOnBooleanProperty("hand-written")
    static ServerHttpMessageConvertersCustomizer handWritten() {
        return converters -> converters.addCustomConverter(new HandWrittenConverter());
    }

    @PostMapping("/avro/transaction")
    Transaction avroTransaction(@RequestBody Transaction body) {
        return body;
    }

    @PostMapping("/avro/order")
    Order avroOrder(@RequestBody Order body) {
        return body;
    }

    @PostMapping("/json/transaction")
    Plain.Transaction jsonTransaction(@RequestBody Plain.Transaction body) {
        return body;
    }

    @PostMapping("/json/order")
    Plain.Order jsonOrder(@RequestBody Plain.Order body) {
        return body;
    }
}
