package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.spring.AvroHttpSetup;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.web.reactive.function.client.WebClient;

/** Comes after {@link ReactiveConfiguration}, which backs off if the application has beans of these names. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({CodecCustomizer.class, WebClient.class})
final class ReactiveCustomizerConfiguration {

    @Bean
    @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
    @ConditionalOnMissingBean(name = "avroCodecCustomizer")
    CodecCustomizer avroCodecCustomizer(AvroCodec codec) {
        return codecs -> AvroHttpSetup.codecs(codecs, codec);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({WebClientCustomizer.class, CodecCustomizer.class, WebClient.class})
    static final class WebClientConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "avroWebClientCustomizer")
        WebClientCustomizer avroWebClientCustomizer(AvroCodec codec) {
            return builder -> AvroHttpSetup.webClient(builder, codec);
        }
    }
}
