package dev.avrohttp.autoconfigure;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.codec.JacksonCodecSupport;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
import tools.jackson.databind.json.JsonMapper;

/** Finds the Jackson mapper that says which properties an ordinary class has. Load this only where Jackson 3 is present. */
final class ApplicationMapper {
    private ApplicationMapper() {}

    /** Returns null if the application has none. */
    static @Nullable Object ofBeans(BeanFactory beans) {
        ObjectProvider<JsonMapper> mappers = beans.getBeanProvider(JsonMapper.class);
        Object mapper = mappers.getIfUnique();
        if (mapper == null && mappers.stream().findAny().isPresent()) {
            throw new IllegalArgumentException(
                    "The application has several JsonMapper beans. Make one of them primary, or pass one to AvroCodec.Builder.mapper.");
        }
        return mapper;
    }

    /** Returns null for a converter or an encoder that is not Jackson 3's. */
    static @Nullable Object ofWriter(Object json) {
        return json instanceof AbstractJacksonHttpMessageConverter<?> converter
                ? converter.getMapper()
                : json instanceof JacksonCodecSupport<?> encoder ? encoder.getMapper() : null;
    }

    static Object requireOfWriter(Object json) {
        Object mapper = ofWriter(json);
        if (mapper == null) {
            throw new IllegalArgumentException(
                    "An ordinary class takes its schema from Jackson 3, but this server's JSON is written by a "
                            + json.getClass().getSimpleName()
                            + ". Let Jackson 3 write it, or generate the class from a schema.");
        }
        return mapper;
    }
}
