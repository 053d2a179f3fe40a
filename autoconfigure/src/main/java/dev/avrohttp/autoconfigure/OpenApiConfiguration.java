package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.openapi.RecordModels;
import dev.avrohttp.internal.openapi.RecordOperations;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import io.swagger.v3.core.converter.ModelConverter;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** OpenAPI descriptions, when springdoc is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(GlobalOperationCustomizer.class)
final class OpenApiConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "avroModelConverter")
    ModelConverter avroModelConverter(ObjectProvider<SpringDocConfigProperties> springdoc) {
        return new RecordModels(springdoc.stream().allMatch(SpringDocConfigProperties::isOpenapi31));
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroOperationCustomizer")
    GlobalOperationCustomizer avroOperationCustomizer(AvroHttpContext context) {
        return new RecordOperations(context.resolver());
    }
}
