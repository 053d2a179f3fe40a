package dev.avrohttp.internal.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.CustomConversion;
import io.swagger.v3.core.converter.ModelConverterContextImpl;
import io.swagger.v3.oas.models.media.Schema;
import java.util.List;
import java.util.Set;
import org.apache.avro.Conversion;
import org.apache.avro.LogicalType;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;

class BindingModelsTest {

    @SuppressWarnings("rawtypes")
    static class SetConversion extends Conversion<Set> {
        @Override
        public Class<Set> getConvertedType() {
            return Set.class;
        }

        @Override
        public String getLogicalTypeName() {
            return "set";
        }
    }

    @Test
    void anArrayWithAConversionIsDescribedAsTheArray() {
        Binding array = BindingFactory.generic(SchemaBuilder.array().items().intType());
        Binding set = new ConvertedBinding(
                array, new CustomConversion(new SetConversion(), array.schema(), new LogicalType("set")));

        Schema<Object> model = new BindingModels(new ModelConverterContextImpl(List.of()), false).of(set);

        assertThat(model.getType()).isEqualTo("array");
        assertThat(model.getItems().getFormat()).isEqualTo("int32");
    }
}
