package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.web.http.Format;
import java.util.LinkedHashMap;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;

/** Where the Avro converter goes in a list. */
public final class ConverterOrder {
    private ConverterOrder() {}

    /**
     * Leaves one converter of this one's class in the list, ahead of any that takes every class as JSON. Those claim {@code
     * application/*+json} too. A converter of the application's own that names an Avro type keeps its place.
     */
    public static void place(List<HttpMessageConverter<?>> converters, HttpMessageConverter<?> avro) {
        int position = 0;
        while (position < converters.size()
                && !avro.getClass().isInstance(converters.get(position))
                && !isGeneralJson(converters.get(position))) {
            position++;
        }
        converters.removeIf(avro.getClass()::isInstance);
        converters.add(position, avro);
    }

    public static boolean isGeneralJson(HttpMessageConverter<?> converter) {
        return !converter.getSupportedMediaTypes().isEmpty()
                && converter.getSupportedMediaTypes().stream().noneMatch(Format::isAvro)
                && converter.canWrite(LinkedHashMap.class, MediaType.APPLICATION_JSON);
    }
}
