package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.client.blocking.ExactClientConverter;
import dev.avrohttp.internal.web.client.blocking.HandshakeInstaller;
import dev.avrohttp.spring.AvroFeignCapability;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import feign.Capability;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;

/** The blocking clients, in any kind of application. */
@Configuration(proxyBeanMethods = false)
final class RestClientConfiguration {

    private static final String CUSTOMIZER = "avroRestClientCustomizer";

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ClientHttpMessageConvertersCustomizer.class)
    static final class ConverterConfiguration {

        @Bean
        @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
        @ConditionalOnMissingBean(name = "avroClientConvertersCustomizer")
        ClientHttpMessageConvertersCustomizer avroClientConvertersCustomizer(AvroCodec codec) {
            // In a reactive application this is the only customizer, so the defaults are its to ask for.
            return converters -> {
                converters.registerDefaults().addCustomConverter(new AvroHttpMessageConverter(codec));
                HandshakeInstaller.orderConverters(
                        converters, all -> ExactClientConverter.install(all, AvroHttpContext.of(codec)));
            };
        }
    }

    /** For the builders that Boot has not made, and for those on which the application sets its own request factory. */
    @Bean
    @ConditionalOnMissingBean(name = {CUSTOMIZER, "avroRestClientBuilderPostProcessor"})
    static BeanPostProcessor avroRestClientBuilderPostProcessor(ObjectProvider<AvroCodec> codec) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof RestClient.Builder builder
                        ? AvroHttpSetup.restClient(builder, codec.getObject())
                        : bean;
            }
        };
    }

    /** The same for the clients of HTTP service groups, whose builders are no beans. */
    @Bean
    @ConditionalOnMissingBean(name = {CUSTOMIZER, "avroHttpServiceGroupConfigurer"})
    RestClientHttpServiceGroupConfigurer avroHttpServiceGroupConfigurer(AvroCodec codec) {
        // Configurers of one order run in the order of their beans, and auto-configured beans come last.
        return groups -> groups.forEachGroup((group, builder, proxies) -> {
            AvroHttpSetup.restClient(builder, codec);
            proxies.httpRequestValuesProcessor(ResponseTypeCapture.PROCESSOR);
        });
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Capability.class)
    static final class FeignConfiguration {

        @Bean
        @ConditionalOnMissingBean
        AvroFeignCapability avroFeignCapability(AvroCodec codec) {
            return new AvroFeignCapability(codec);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.restclient.RestTemplateCustomizer")
    @ConditionalOnMissingBean(name = "avroRestTemplateCustomizer")
    @SuppressWarnings("removal")
    static final class RestTemplateConfiguration {

        @Bean
        org.springframework.boot.restclient.RestTemplateCustomizer avroRestTemplateCustomizer(AvroCodec codec) {
            return template -> AvroHttpSetup.restTemplate(template, codec);
        }

        @Bean
        RestTemplateReinstaller avroRestTemplateReinstaller(ConfigurableListableBeanFactory beans, AvroCodec codec) {
            return new RestTemplateReinstaller(beans, codec);
        }
    }
}
