package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.client.ClientConverter;
import dev.avrohttp.internal.client.Handshake;
import dev.avrohttp.internal.client.HandshakeInstaller;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Routes;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.boot.restclient.RestClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;

/** The blocking clients, in any kind of application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({RestClientCustomizer.class, ClientHttpMessageConvertersCustomizer.class})
final class RestClientConfiguration {
    private static final String CUSTOMIZER = "avroRestClientCustomizer";

    @Bean
    @ConditionalOnMissingBean
    Handshake avroHandshake(Routes routes) {
        return new Handshake(routes);
    }

    @Bean
    @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
    @ConditionalOnMissingBean(name = "avroClientConvertersCustomizer")
    ClientHttpMessageConvertersCustomizer avroClientConvertersCustomizer(Protocol protocol, Handshake handshake) {
        // In a reactive application this is the only customizer, so the defaults are its to ask for.
        return converters -> converters.registerDefaults().addCustomConverter(new ClientConverter(protocol, handshake));
    }

    @Bean(CUSTOMIZER)
    @ConditionalOnMissingBean(name = CUSTOMIZER)
    RestClientCustomizer avroRestClientCustomizer(Handshake handshake) {
        return new HandshakeInstaller(handshake)::install;
    }

    /** An application that sets a request factory on its builder would otherwise drop the handshake with the old one. */
    @Bean
    @ConditionalOnMissingBean(name = "avroRestClientBuilderPostProcessor")
    static BeanPostProcessor avroRestClientBuilderPostProcessor(BeanFactory beans) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof RestClient.Builder builder
                        ? HandshakeInstaller.onBuild(
                                builder,
                                last -> beans.getBean(CUSTOMIZER, RestClientCustomizer.class)
                                        .customize(last))
                        : bean;
            }
        };
    }

    /** The same for the clients of HTTP service groups, whose builders are no beans. */
    @Bean
    @ConditionalOnMissingBean(name = "avroHttpServiceGroupConfigurer")
    RestClientHttpServiceGroupConfigurer avroHttpServiceGroupConfigurer(BeanFactory beans) {
        // Configurers of one order run in the order of their beans, and auto-configured beans come last.
        return groups -> groups.forEachClient((group, builder) ->
                beans.getBean(CUSTOMIZER, RestClientCustomizer.class).customize(builder));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.restclient.RestTemplateCustomizer")
    @SuppressWarnings("removal")
    static final class RestTemplateConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "avroRestTemplateCustomizer")
        org.springframework.boot.restclient.RestTemplateCustomizer avroRestTemplateCustomizer(Handshake handshake) {
            return new HandshakeInstaller(handshake)::install;
        }
    }
}
