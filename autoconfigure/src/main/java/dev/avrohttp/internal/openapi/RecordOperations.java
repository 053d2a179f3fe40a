package dev.avrohttp.internal.openapi;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.http.Format;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;

/** Lists the three media types on each body that holds records, unless the handler declares its own. */
public final class RecordOperations implements GlobalOperationCustomizer {
    private static final String JSON = "application/json";

    private final BodyTypeResolver resolver;

    public RecordOperations(BodyTypeResolver resolver) {
        this.resolver = resolver;
    }

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        RequestMapping method = AnnotatedElementUtils.findMergedAnnotation(handler.getMethod(), RequestMapping.class);
        RequestMapping type = AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), RequestMapping.class);
        Predicate<Function<RequestMapping, String[]>> declared = types ->
                (method != null && types.apply(method).length > 0) || (type != null && types.apply(type).length > 0);
        boolean records = Arrays.stream(handler.getMethodParameters()).anyMatch(this::holdsRecords);
        if (operation.getRequestBody() != null
                && (records || Arrays.stream(handler.getMethodParameters()).anyMatch(this::isMarkedBody))) {
            describe(operation.getRequestBody().getContent(), declared.test(RequestMapping::consumes), records);
        }
        if (operation.getResponses() != null
                && (holdsRecords(handler.getReturnType()) || isMarkedBody(handler.getReturnType()))) {
            operation.getResponses().forEach((status, response) -> {
                if (status.startsWith("2")) {
                    describe(response.getContent(), declared.test(RequestMapping::produces), false);
                }
            });
        }
        return operation;
    }

    /** Looks through wrappers such as {@code Mono} and {@code ResponseEntity}. */
    private boolean holdsRecords(MethodParameter parameter) {
        return BodyTypeResolver.isRecords(resolver.ofHandler(parameter));
    }

    /** A marked class may also be a parameter that is bound from a form or a part. */
    private boolean isMarkedBody(MethodParameter parameter) {
        return (parameter.getParameterIndex() < 0 || JavaTypes.isBody(parameter))
                && resolver.ofHandler(parameter) instanceof BodyType.Marked;
    }

    private static void describe(@Nullable Content content, boolean declared, boolean readsPlain) {
        if (content == null || content.isEmpty()) {
            return;
        }
        MediaType plain = content.values().iterator().next();
        if (!declared) {
            content.clear();
            List.of(JSON, AvroMediaTypes.APPLICATION_AVRO_JSON_VALUE, AvroMediaTypes.APPLICATION_AVRO_VALUE)
                    .forEach(name -> content.addMediaType(name, plain));
        }
        content.replaceAll((name, same) -> {
            Format format = Format.of(org.springframework.http.MediaType.parseMediaType(name));
            if (format == Format.AVRO) {
                Schema<?> file = new Schema<>()
                        .type("string")
                        .format("binary")
                        .description("A binary datum, or an Avro container file.");
                file.addType("string");
                return new MediaType().schema(file);
            }
            // Only a request of generated records may have the plain binding under either JSON type.
            return format == Format.AVRO_JSON && !readsPlain
                    ? new MediaType()
                            .schema(new Schema<>()
                                    .description("The same data in the JSON encoding of the Avro specification."))
                    : same;
        });
    }
}
