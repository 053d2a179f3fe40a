package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.spring.AvroHttpSetup;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.restclient.RestClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Comes after {@link RestClientConfiguration}, which backs off if the application has a bean of this name. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(RestClientCustomizer.class)
final class RestClientCustomizerConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "avroRestClientCustomizer")
    RestClientCustomizer avroRestClientCustomizer(AvroCodec codec) {
        return builder -> AvroHttpSetup.restClient(builder, codec);
    }
}
