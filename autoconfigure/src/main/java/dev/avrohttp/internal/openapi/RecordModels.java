package dev.avrohttp.internal.openapi;

import com.fasterxml.jackson.databind.JavaType;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Puts a generated record's plain JSON binding in the place of what its getters would suggest. */
@SuppressWarnings("rawtypes")
public final class RecordModels implements ModelConverter {

    private final boolean openApi31;

    /** Swagger keeps its converters in a static list, so this one must hold nothing of the application. */
    public RecordModels(boolean openApi31) {
        this.openApi31 = openApi31;
    }

    @Override
    public @Nullable Schema resolve(
            AnnotatedType annotated, ModelConverterContext context, Iterator<ModelConverter> chain) {
        JavaType type = annotated.getType() == null ? null : Json.mapper().constructType(annotated.getType());
        Schema<Object> model = type == null ? null : modelOf(type, new BindingModels(context, openApi31));
        if (model != null) {
            return model;
        }
        return chain.hasNext() ? chain.next().resolve(annotated, context, chain) : null;
    }

    private static @Nullable Schema<Object> modelOf(JavaType type, BindingModels models) {
        if (type.isTypeOrSubTypeOf(Lossless.class)) {
            return modelOf(type.containedTypeOrUnknown(0), models);
        }
        if (type.isTypeOrSubTypeOf(Stream.class)) {
            Schema<Object> item = modelOf(type.containedTypeOrUnknown(0), models);
            return item == null ? null : models.array(item);
        }
        if (GeneratedClasses.isRecord(type.getRawClass())) {
            return models.of(BindingFactory.of(type.getRawClass()));
        }
        return type.isTypeOrSubTypeOf(IndexedRecord.class) ? models.typed("object") : null;
    }
}
