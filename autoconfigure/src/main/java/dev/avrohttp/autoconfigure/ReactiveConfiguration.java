package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.server.reactive.ExactWebFilter;
import dev.avrohttp.internal.web.server.reactive.ExchangeWebFilter;
import dev.avrohttp.internal.web.server.reactive.NestedFaultAdvice;
import dev.avrohttp.internal.web.server.reactive.ProblemHandler;
import dev.avrohttp.spring.AvroHttpSetup;
import java.util.LinkedHashMap;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;

/** WebFlux and {@code WebClient}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(WebClient.class)
final class ReactiveConfiguration {
    private static final String CLIENT_CUSTOMIZER = "avroWebClientCustomizer";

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

    /** For the builders that Boot has not made, such as a load-balanced one, and to watch what the clients of any builder read. */
    @Bean
    @ConditionalOnMissingBean(name = {CLIENT_CUSTOMIZER, "avroWebClientBuilderPostProcessor"})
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

    /** The same for the clients of HTTP service groups, whose builders are no beans. */
    @Bean
    @ConditionalOnMissingBean(name = {CLIENT_CUSTOMIZER, "avroReactiveHttpServiceGroupConfigurer"})
    WebClientHttpServiceGroupConfigurer avroReactiveHttpServiceGroupConfigurer(AvroCodec codec) {
        return groups -> groups.forEachGroup((group, builder, proxies) -> {
            AvroHttpSetup.webClient(builder, codec);
            proxies.httpRequestValuesProcessor(ResponseTypeCapture.PROCESSOR);
        });
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static final class ServerConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "avroProblemHandler")
        ProblemHandler avroProblemHandler() {
            return new ProblemHandler();
        }

        /** It comes first, since it backs off with the filter that it works with. */
        @Bean
        @ConditionalOnMissingBean(name = {"avroExactRequestFilter", "avroExchangeFilter"})
        ExactWebFilter avroExactRequestFilter(AvroHttpContext context) {
            return new ExactWebFilter(context);
        }

        @Bean
        @ConditionalOnMissingBean(name = "avroExchangeFilter")
        ExchangeWebFilter avroExchangeFilter(
                AvroHttpContext context, ObjectProvider<RequestMappingHandlerMapping> mappings) {
            return new ExchangeWebFilter(context, mappings);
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
}
