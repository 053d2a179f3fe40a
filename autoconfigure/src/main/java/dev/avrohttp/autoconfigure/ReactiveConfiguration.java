package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.reactive.ExchangeWebFilter;
import dev.avrohttp.internal.web.reactive.NestedFaultAdvice;
import dev.avrohttp.internal.web.reactive.ProblemHandler;
import dev.avrohttp.spring.AvroHttpSetup;
import java.util.LinkedHashMap;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.client.WebClient;

/** WebFlux and {@code WebClient}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({CodecCustomizer.class, WebClient.class})
final class ReactiveConfiguration {

    /** Boot's customizers do not run under {@code @EnableWebFlux}. */
    @Bean
    @ConditionalOnMissingBean(name = "avroCodecCustomizer")
    static BeanPostProcessor avroCodecsPostProcessor(ObjectProvider<AvroCodec> codec) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof ServerCodecConfigurer codecs) {
                    AvroHttpSetup.codecs(codecs, codec.getObject());
                }
                return bean;
            }
        };
    }

    @Bean
    @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
    @ConditionalOnMissingBean(name = "avroCodecCustomizer")
    CodecCustomizer avroCodecCustomizer(AvroCodec codec) {
        return codecs -> AvroHttpSetup.codecs(codecs, codec);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static final class ServerConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "avroProblemHandler")
        ProblemHandler avroProblemHandler() {
            return new ProblemHandler();
        }

        @Bean
        @ConditionalOnMissingBean(name = "avroExchangeFilter")
        ExchangeWebFilter avroExchangeFilter(Protocol protocol) {
            return new ExchangeWebFilter(protocol);
        }

        @Bean
        @ConditionalOnClass(name = "tools.jackson.databind.ObjectMapper")
        @ConditionalOnBooleanProperty("spring.webflux.problemdetails.enabled")
        @ConditionalOnMissingBean(name = "avroNestedFaultAdvice")
        NestedFaultAdvice avroNestedFaultAdvice() {
            return new NestedFaultAdvice();
        }

        @Bean
        SmartInitializingSingleton avroNestedRecordCheck(ServerJson json, RecordClasses classes) {
            return () -> NestedRecordCheck.run(json, classes);
        }

        @Bean
        ServerJson avroServerJson(ObjectProvider<ServerCodecConfigurer> servers) {
            return new ServerJson(() -> servers.stream()
                    .flatMap(server -> server.getWriters().stream())
                    .filter(writer -> writer instanceof EncoderHttpMessageWriter
                            && writer.canWrite(
                                    ResolvableType.forClass(LinkedHashMap.class), MediaType.APPLICATION_JSON))
                    .findFirst()
                    .map(json -> ((EncoderHttpMessageWriter<?>) json).getEncoder())
                    .orElse(null));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({WebClientCustomizer.class, CodecCustomizer.class, WebClient.class})
    @ConditionalOnMissingBean(name = "avroWebClientCustomizer")
    static final class WebClientConfiguration {

        @Bean
        WebClientCustomizer avroWebClientCustomizer(AvroCodec codec) {
            return builder -> AvroHttpSetup.webClient(builder, codec);
        }

        /** For the builders that Boot has not made, such as a load-balanced one. */
        @Bean
        static BeanPostProcessor avroWebClientBuilderPostProcessor(ObjectProvider<AvroCodec> codec) {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    return bean instanceof WebClient.Builder builder
                            ? AvroHttpSetup.webClient(builder, codec.getObject())
                            : bean;
                }
            };
        }
    }
}
