package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.mvc.BodyAdvice;
import dev.avrohttp.internal.mvc.ErrorBodyConverter;
import dev.avrohttp.internal.mvc.ProblemResolver;
import dev.avrohttp.internal.mvc.ServerConverter;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.databind.json.JsonMapper;

/** Spring MVC. The converters are no beans, or Boot would add them a second time, and to clients too. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({WebMvcConfigurer.class, ServerHttpMessageConvertersCustomizer.class})
final class WebMvcConfiguration {
    @Bean
    @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
    @ConditionalOnMissingBean(name = "avroServerConvertersCustomizer")
    ServerHttpMessageConvertersCustomizer avroServerConvertersCustomizer(
            Protocol protocol, ObjectProvider<JsonMapper> mapper) {
        ErrorBodyConverter errors = new ErrorBodyConverter(() -> mapper.getIfUnique(JsonMapper::shared));
        return converters -> converters
                .addCustomConverter(new ServerConverter(protocol, errors))
                .configureMessageConvertersList(all -> all.add(errors));
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroBodyAdvice")
    BodyAdvice avroBodyAdvice(Protocol protocol) {
        return new BodyAdvice(protocol);
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroProblemConfigurer")
    WebMvcConfigurer avroProblemConfigurer() {
        return new WebMvcConfigurer() {
            @Override
            public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
                resolvers.add(0, new ProblemResolver(resolvers));
            }
        };
    }
}
