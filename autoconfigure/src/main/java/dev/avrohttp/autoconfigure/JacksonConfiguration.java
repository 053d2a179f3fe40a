package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.jackson.AvroJacksonModule;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;

/** Records inside the values that Jackson 3 reads and writes. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(JsonMapper.class)
@ConditionalOnMissingBean(name = "avroJacksonModule")
final class JacksonConfiguration {

    @Bean
    JacksonModule avroJacksonModule(AvroCodec codec) {
        return new AvroJacksonModule(codec);
    }

    /** A mapper that the application has built for itself has none of the modules that are beans. */
    @Bean
    static BeanPostProcessor avroJsonMapperPostProcessor(BeanFactory beans) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof ObjectMapper mapper
                        && (bean.getClass() == JsonMapper.class || bean.getClass() == ObjectMapper.class)) {
                    JacksonModule module = beans.getBean("avroJacksonModule", JacksonModule.class);
                    return mapper.registeredModules().contains(module)
                            ? mapper
                            : mapper.rebuild().addModule(module).build();
                }
                return bean;
            }
        };
    }
}
