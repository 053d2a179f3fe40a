package dev.avrohttp.internal.openapi;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.shape.GeneratedClasses;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Puts a generated record's plain JSON shape in the place of what its getters would suggest. */
@SuppressWarnings("rawtypes")
public final class RecordModels implements ModelConverter {
    private final Protocol protocol;
    private final BooleanSupplier openApi31;

    public RecordModels(Protocol protocol, BooleanSupplier openApi31) {
        this.protocol = protocol;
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
        ShapeModels models = new ShapeModels(context, protocol, openApi31.getAsBoolean());
        if (GeneratedClasses.isRecord(record)) {
            return models.of(protocol.types().of(record).shape());
        }
        if (IndexedRecord.class.isAssignableFrom(record)) {
            return models.typed("object").description("An Avro record of any schema.");
        }
        return chain.hasNext() ? chain.next().resolve(annotated, context, chain) : null;
    }
}
