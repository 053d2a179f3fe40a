package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Routes;
import dev.avrohttp.internal.reactive.HandshakeFilter;
import dev.avrohttp.internal.reactive.NestedFaultAdvice;
import dev.avrohttp.internal.reactive.OtherMessageWriter;
import dev.avrohttp.internal.reactive.ProblemHandler;
import dev.avrohttp.internal.reactive.RecordMessageReader;
import dev.avrohttp.internal.reactive.RecordMessageWriter;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.client.WebClient;

/** WebFlux and {@code WebClient}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({CodecCustomizer.class, WebClient.class})
final class ReactiveConfiguration {
    @Bean
    @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
    @ConditionalOnMissingBean(name = "avroCodecCustomizer")
    CodecCustomizer avroCodecCustomizer(Protocol protocol, Routes routes) {
        return codecs -> {
            boolean server = codecs instanceof ServerCodecConfigurer;
            RecordMessageWriter writer = new RecordMessageWriter(protocol, routes, server);
            codecs.customCodecs().register(new RecordMessageReader(protocol));
            codecs.customCodecs().register(writer);
            if (server) {
                OtherMessageWriter.register(codecs, writer);
            }
        };
    }

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @ConditionalOnMissingBean(name = "avroProblemHandler")
    ProblemHandler avroProblemHandler() {
        return new ProblemHandler();
    }

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @ConditionalOnBooleanProperty("spring.webflux.problemdetails.enabled")
    @ConditionalOnMissingBean(name = "avroNestedFaultAdvice")
    NestedFaultAdvice avroNestedFaultAdvice() {
        return new NestedFaultAdvice();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({WebClientCustomizer.class, CodecCustomizer.class, WebClient.class})
    static final class WebClientConfiguration {
        /** The filter comes first, so that the application's own see both attempts. */
        @Bean
        @ConditionalOnMissingBean(name = "avroWebClientCustomizer")
        WebClientCustomizer avroWebClientCustomizer(Routes routes) {
            return builder -> builder.filters(filters -> filters.add(0, new HandshakeFilter(routes)));
        }
    }
}
