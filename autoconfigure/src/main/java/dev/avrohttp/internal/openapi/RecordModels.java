package dev.avrohttp.internal.openapi;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.shape.GeneratedClasses;
import dev.avrohttp.internal.shape.Shapes;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Iterator;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Puts a generated record's plain JSON shape in the place of what its getters would suggest. */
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
        com.fasterxml.jackson.databind.JavaType type = annotated.getType() == null
                ? null
                : io.swagger.v3.core.util.Json.mapper().constructType(annotated.getType());
        Class<?> record = type == null
                ? Object.class
                : (type.isTypeOrSubTypeOf(Lossless.class) ? type.containedTypeOrUnknown(0) : type).getRawClass();
        ShapeModels models = new ShapeModels(context, openApi31);
        if (GeneratedClasses.isRecord(record)) {
            return models.of(Shapes.of(record));
        }
        if (IndexedRecord.class.isAssignableFrom(record)) {
            return models.typed("object").description("An Avro record of any schema.");
        }
        return chain.hasNext() ? chain.next().resolve(annotated, context, chain) : null;
    }
}
