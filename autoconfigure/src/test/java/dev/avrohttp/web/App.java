package dev.avrohttp.web;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.client.ReactorResourceFactory;

/** A real application on a port of its own. */
public record App(ConfigurableApplicationContext context) implements AutoCloseable {
    public static App start(Stack stack, String... properties) {
        return start(stack, List.of(stack == Stack.MVC ? MvcShop.class : FluxShop.class), properties);
    }

    /** With no stack, the application is only a client. */
    public static App start(Stack stack, List<Class<?>> beans, String... properties) {
        SpringApplicationBuilder builder = new SpringApplicationBuilder(Base.class)
                .sources(beans.toArray(Class[]::new))
                .web(
                        stack == null
                                ? WebApplicationType.NONE
                                : stack == Stack.MVC ? WebApplicationType.SERVLET : WebApplicationType.REACTIVE)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "spring.main.banner-mode=off",
                        "server.shutdown=immediate",
                        "spring.main.register-shutdown-hook=false")
                .properties(properties);
        if (stack == Stack.WEBFLUX) {
            builder.sources(Netty.class);
        }
        return new App(builder.run());
    }

    @EnableAutoConfiguration
    static class Base {
        /** Closing one application would otherwise stop the event loops of all. */
        @Bean
        @ConditionalOnClass(name = "reactor.netty.http.client.HttpClient")
        ReactorResourceFactory reactorResourceFactory() {
            ReactorResourceFactory resources = new ReactorResourceFactory();
            resources.setUseGlobalResources(false);
            resources.setShutdownQuietPeriod(Duration.ZERO);
            return resources;
        }
    }

    static class Netty {
        @Bean
        NettyReactiveWebServerFactory netty() {
            return new NettyReactiveWebServerFactory();
        }
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public String url() {
        return "http://127.0.0.1:" + port();
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public Curl curl(String path) {
        return new Curl(url() + path);
    }

    public double count(String meter, String... tags) {
        return bean(MeterRegistry.class).find(meter).tags(tags).meters().stream()
                .mapToDouble(found -> found.measure().iterator().next().getValue())
                .sum();
    }

    @Override
    public void close() {
        context.close();
    }
}
