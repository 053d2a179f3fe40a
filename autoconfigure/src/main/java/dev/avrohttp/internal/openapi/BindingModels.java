package dev.avrohttp.internal.openapi;

import dev.avrohttp.internal.codec.binary.DefaultValue;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonAdapter;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.json.JsonOptions;
import dev.avrohttp.internal.codec.json.JsonUnions;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.codec.support.Limits;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.media.Schema;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.JsonProperties;
import org.jspecify.annotations.Nullable;

/** The OpenAPI schemas of bindings, as plain JSON has them. */
final class BindingModels {

    private static final String FULL_NAME = "x-record";
    private static final JsonFormat JSON = new JsonFormat(new JsonOptions(Limits.DEFAULT, false, false));

    private final ModelConverterContext context;

    private final boolean openApi31;

    BindingModels(ModelConverterContext context, boolean openApi31) {
        this.context = context;
        this.openApi31 = openApi31;
    }

    Schema<Object> of(Binding binding) {
        if (binding instanceof ConvertedBinding converted) {
            return of(converted.underlying());
        }
        if (binding instanceof RecordBinding record) {
            return reference(record);
        }
        if (binding instanceof UnionBinding union) {
            return union(union);
        }
        if (binding instanceof ScalarBinding scalar) {
            return scalar.logical() == null ? primitive(scalar) : logical(scalar.logical());
        }
        if (binding instanceof ArrayBinding array) {
            return array(of(array.item()));
        }
        Schema<Object> model = typed(binding instanceof MapBinding ? "object" : "string");
        if (binding instanceof MapBinding map) {
            model.setAdditionalProperties(of(map.value()));
        } else {
            model.setEnum(new ArrayList<>(binding.schema().getEnumSymbols()));
            model.setDescription(binding.schema().getDoc());
        }
        return model;
    }

    Schema<Object> array(Schema<Object> item) {
        Schema<Object> model = typed("array");
        model.setItems(item);
        return model;
    }

    private Schema<Object> blank() {
        return new Schema<>(openApi31 ? SpecVersion.V31 : SpecVersion.V30);
    }

    Schema<Object> typed(String type) {
        Schema<Object> model = blank();
        model.setType(type);
        model.addType(type);
        return model;
    }

    private Schema<Object> typed(String type, String format, @Nullable Object example) {
        Schema<Object> model = typed(type);
        model.setFormat(format);
        if (example != null) {
            model.setExample(example);
        }
        return model;
    }

    /** A record goes by its simple name, unless another has taken that. */
    private Schema<Object> reference(RecordBinding record) {
        String fullName = record.schema().getFullName();
        Schema<?> rival = context.getDefinedModels().get(record.schema().getName());
        String name = rival == null || Map.of(FULL_NAME, fullName).equals(rival.getExtensions())
                ? record.schema().getName()
                : fullName;
        if (!context.getDefinedModels().containsKey(name)) {
            Schema<Object> model = typed("object");
            model.addExtension(FULL_NAME, fullName);
            model.setDescription(record.schema().getDoc());
            context.defineModel(name, model);
            record.fields().forEach(field -> addField(model, field));
        }
        Schema<Object> reference = blank();
        reference.set$ref(name);
        return reference;
    }

    private void addField(Schema<Object> record, FieldBinding field) {
        Schema<Object> model = of(field.binding());
        if (field.field().doc() != null) {
            model.setDescription(field.field().doc());
        }
        Object example = field.field().getObjectProp("example");
        if (example != null && !(example instanceof JsonProperties.Null)) {
            model.setExample(example);
        }
        if (field.field().hasDefaultValue()) {
            Object value = DefaultValue.of(field).get();
            if (value != null) {
                Bytes json = JSON.write(JsonAdapter.of(field.binding()), value, JsonForm.PLAIN, 64);
                model.setDefault(JsonTrees.readValue(json.toArray()));
            }
        } else if (!field.binding().schema().isNullable()) {
            record.addRequiredItem(field.name());
        }
        record.addProperty(field.name(), model);
    }

    private Schema<Object> union(UnionBinding union) {
        boolean[] wrapped = JsonUnions.wrappedInPlain(union);
        List<Schema<Object>> branches = new ArrayList<>();
        for (int i = 0; i < wrapped.length; i++) {
            Binding branch = union.branches().get(i);
            if (i != union.nullBranch()) {
                branches.add(wrapped[i] ? wrapper(branch) : of(branch));
            }
        }
        boolean inline = branches.size() == 1 && branches.get(0).get$ref() == null;
        Schema<Object> model = inline ? branches.get(0) : blank();
        if (!inline) {
            branches.forEach(model::addAnyOfItem);
        }
        if (union.nullBranch() >= 0) {
            if (!openApi31) {
                model.setNullable(true);
            } else if (inline) {
                model.addType("null");
            } else {
                model.addAnyOfItem(typed("null"));
            }
            if (model.getEnum() != null) {
                model.getEnum().add(null);
            }
        }
        return model;
    }

    private Schema<Object> wrapper(Binding branch) {
        Schema<Object> model = typed("object");
        model.addProperty(branch.schema().getFullName(), of(branch));
        model.addRequiredItem(branch.schema().getFullName());
        return model;
    }

    private Schema<Object> primitive(ScalarBinding binding) {
        return switch (binding.type()) {
            case BOOLEAN -> typed("boolean");
            case INT -> typed("integer", "int32", null);
            case LONG -> typed("integer", "int64", null);
            case FLOAT, DOUBLE -> typed("number", binding.type().getName(), null);
            case STRING -> typed("string");
            case BYTES -> typed("string", "byte", "AAEC");
            case FIXED ->
                typed(
                        "string",
                        "byte",
                        Base64.getEncoder()
                                .encodeToString(new byte[binding.schema().getFixedSize()]));
            default -> openApi31 ? typed("null") : nullOnly();
        };
    }

    private Schema<Object> nullOnly() {
        Schema<Object> model = blank();
        model.setNullable(true);
        model.setEnum(Collections.singletonList(null));
        return model;
    }

    private Schema<Object> logical(Logical logical) {
        Class<?> type = logical.javaType();
        if (type == BigDecimal.class) {
            return typed("number", "decimal", 0);
        }
        if (type == UUID.class) {
            return typed("string", "uuid", null);
        }
        if (type == LocalDate.class) {
            return typed("string", "date", null);
        }
        if (type == LocalTime.class) {
            return typed("string", "time-local", "10:00:00");
        }
        return type == Instant.class
                ? typed("string", "date-time", null)
                : typed("string", "date-time-local", "2026-03-01T10:00:00");
    }
}
