package dev.avrohttp.internal.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.SerializableString;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.std.StdScalarSerializer;
import tools.jackson.databind.util.NameTransformer;

/** Writes records and {@code fixed} values for Jackson. */
public final class AvroSerializers extends Serializers.Base {

    private final Supplier<DefaultAvroCodec> codec;

    public AvroSerializers(Supplier<DefaultAvroCodec> codec) {
        this.codec = codec;
    }

    @Override
    public @Nullable ValueSerializer<?> findSerializer(
            SerializationConfig config, JavaType type, BeanDescription.Supplier description, JsonFormat.Value format) {
        if (type.isTypeOrSubTypeOf(IndexedRecord.class) || type.isTypeOrSubTypeOf(Lossless.class)) {
            return new RecordSerializer(codec, null);
        }
        return type.isTypeOrSubTypeOf(GenericFixed.class) ? new FixedSerializer() : null;
    }

    private static final class RecordSerializer extends ValueSerializer<Object> {

        private final Supplier<DefaultAvroCodec> codec;
        private final @Nullable NameTransformer unwrapper;

        RecordSerializer(Supplier<DefaultAvroCodec> codec, @Nullable NameTransformer unwrapper) {
            this.codec = codec;
            this.unwrapper = unwrapper;
        }

        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            write(value, unwrapper == null ? generator : new MembersOnly(generator, unwrapper));
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator generator, SerializationContext context, TypeSerializer types) {
            if (unwrapper != null) {
                serialize(value, generator, context);
                return;
            }
            WritableTypeId id = types.writeTypePrefix(generator, context, types.typeId(value, JsonToken.START_OBJECT));
            write(value, new MembersOnly(generator, NameTransformer.NOP));
            types.writeTypeSuffix(generator, context, id);
        }

        private void write(Object value, JsonGenerator generator) {
            RecordTypeCache types = codec.get().types();
            Object record = Objects.requireNonNull(RecordTypeCache.unwrap(value));
            types.ofValue(record).json(false).write(record, generator, types.limits());
        }

        @Override
        public ValueSerializer<Object> unwrappingSerializer(NameTransformer outer) {
            return new RecordSerializer(
                    codec, unwrapper == null ? outer : NameTransformer.chainedTransformer(outer, unwrapper));
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return unwrapper != null;
        }
    }

    /** Leaves out the braces of the outermost object, and renames its members. */
    private static final class MembersOnly extends JsonGeneratorDelegate {

        private final NameTransformer names;
        private int depth;

        MembersOnly(JsonGenerator generator, NameTransformer names) {
            super(generator, false);
            this.names = names;
        }

        @Override
        public JsonGenerator writeStartObject() {
            return depth++ == 0 ? this : super.writeStartObject();
        }

        @Override
        public JsonGenerator writeEndObject() {
            return --depth == 0 ? this : super.writeEndObject();
        }

        @Override
        public JsonGenerator writeName(SerializableString name) {
            return depth == 1 ? super.writeName(names.transform(name.getValue())) : super.writeName(name);
        }
    }

    private static final class FixedSerializer extends StdScalarSerializer<GenericFixed> {

        FixedSerializer() {
            super(GenericFixed.class);
        }

        @Override
        public void serialize(GenericFixed value, JsonGenerator generator, SerializationContext context) {
            generator.writeBinary(value.bytes());
        }
    }
}
