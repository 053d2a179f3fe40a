package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ConverterOrder;
import dev.avrohttp.internal.web.server.servlet.BodyAdvice;
import dev.avrohttp.internal.web.server.servlet.ExactMvc;
import dev.avrohttp.internal.web.server.servlet.ExactRequestFilter;
import dev.avrohttp.internal.web.server.servlet.ExchangeFilter;
import dev.avrohttp.internal.web.server.servlet.ProblemResolver;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.Order;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Spring MVC. The converter is no bean, or Boot would add it a second time, and to clients too. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({WebMvcConfigurer.class, ServerHttpMessageConvertersCustomizer.class})
final class WebMvcConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "avroBodyAdvice")
    BodyAdvice avroBodyAdvice(AvroHttpContext context) {
        return new BodyAdvice(context, AvroHttpMessageConverter.class);
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroExchangeFilter")
    FilterRegistrationBean<ExchangeFilter> avroExchangeFilter(ObjectProvider<AvroHttpContext> context) {
        FilterRegistrationBean<ExchangeFilter> filter =
                new FilterRegistrationBean<>(new ExchangeFilter(context::getObject));
        filter.setDispatcherTypes(
                DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR, DispatcherType.INCLUDE);
        return filter;
    }

    /** The parts of the exact form work only together, so a bean of any of their names switches it off. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(name = {"avroExactRequestFilter", "avroExactAdvisor", "avroExactInterceptor"})
    static final class ExactConfiguration {
        @Bean
        FilterRegistrationBean<ExactRequestFilter> avroExactRequestFilter(ObjectProvider<AvroHttpContext> context) {
            FilterRegistrationBean<ExactRequestFilter> filter =
                    new OutermostFilter<>(new ExactRequestFilter(context::getObject));
            filter.setOrder(Ordered.HIGHEST_PRECEDENCE);
            filter.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ERROR);
            return filter;
        }

        @Bean
        static ExactAdvisor avroExactAdvisor(ObjectProvider<AvroHttpContext> context) {
            return new ExactAdvisor(new ExactMvc(context::getObject));
        }

        @Bean
        MappedInterceptor avroExactInterceptor(ExactAdvisor advisor) {
            return new MappedInterceptor(null, advisor.mvc());
        }
    }

    /** Goes ahead of the application's filters, even of those with the highest precedence. */
    static final class OutermostFilter<T extends Filter> extends FilterRegistrationBean<T> implements PriorityOrdered {
        OutermostFilter(T filter) {
            super(filter);
        }
    }

    record ExactAdvisor(ExactMvc mvc) implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (bean instanceof RequestMappingHandlerAdapter adapter) {
                mvc.advise(adapter);
            }
            return bean;
        }
    }

    @Bean
    ServerJson avroServerJson(ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new ServerJson(() -> adapters.stream()
                .flatMap(adapter -> adapter.getMessageConverters().stream())
                .filter(ConverterOrder::isGeneralJson)
                .findFirst()
                .orElse(null));
    }

    private static List<HandlerExceptionResolver> resolvers(Object bean) {
        return bean instanceof HandlerExceptionResolverComposite all
                ? all.getExceptionResolvers()
                : bean instanceof HandlerExceptionResolver one ? List.of(one) : List.of();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(name = "avroServerConvertersCustomizer")
    static final class ConverterConfiguration {

        /** Boot's customizers do not run under {@code @EnableWebMvc}, and a configurer may undo them. This sees the final lists. */
        @Bean
        static BeanPostProcessor avroServerConvertersPostProcessor(ObjectProvider<AvroCodec> codec) {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    if (bean instanceof RequestMappingHandlerAdapter adapter) {
                        AvroHttpSetup.serverConverters(adapter.getMessageConverters(), codec.getObject());
                    } else if (bean instanceof RouterFunctionMapping routes && routes.getRouterFunction() != null) {
                        List<HttpMessageConverter<?>> converters = new ArrayList<>(convertersOf(routes));
                        AvroHttpSetup.serverConverters(converters, codec.getObject());
                        routes.setMessageConverters(converters);
                    }
                    for (HandlerExceptionResolver resolver : resolvers(bean)) {
                        if (resolver instanceof ExceptionHandlerExceptionResolver handlers) {
                            AvroHttpSetup.serverConverters(handlers.getMessageConverters(), codec.getObject());
                        }
                    }
                    return bean;
                }
            };
        }

        /** The mapping has no getter. Should Spring rename the field, this stops start-up and names it. */
        @SuppressWarnings("unchecked")
        private static List<HttpMessageConverter<?>> convertersOf(RouterFunctionMapping routes) {
            return (List<HttpMessageConverter<?>>)
                    Objects.requireNonNull(new DirectFieldAccessor(routes).getPropertyValue("messageConverters"));
        }

        @Bean
        SmartInitializingSingleton avroNestedRecordCheck(ServerJson json, RecordClasses classes) {
            return () -> NestedRecordCheck.run(json, classes);
        }

        @Bean
        @Order(AvroHttpAutoConfiguration.CUSTOMIZER_ORDER)
        ServerHttpMessageConvertersCustomizer avroServerConvertersCustomizer(AvroCodec codec) {
            return converters -> converters.addCustomConverter(new AvroHttpMessageConverter(codec));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(name = "avroProblemConfigurer")
    static final class ProblemConfiguration {

        /** This is no {@code WebMvcConfigurer}, which a subclass of {@code WebMvcConfigurationSupport} would not call. */
        @Bean
        static BeanPostProcessor avroProblemConfigurer() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    if (bean instanceof HandlerExceptionResolverComposite composite) {
                        List<HandlerExceptionResolver> resolvers = new ArrayList<>(composite.getExceptionResolvers());
                        resolvers.add(0, new ProblemResolver(resolvers));
                        composite.setExceptionResolvers(resolvers);
                    }
                    return bean;
                }
            };
        }
    }
}
