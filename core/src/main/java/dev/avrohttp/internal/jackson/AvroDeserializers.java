package dev.avrohttp.internal.jackson;

import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.json.JsonAdapter;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.reflect.Modifier;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificFixed;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.util.ClassUtil;
import tools.jackson.databind.util.NameTransformer;
import tools.jackson.databind.util.TokenBuffer;

/** Reads generated records and {@code fixed} values for Jackson. */
public final class AvroDeserializers extends Deserializers.Base {

    private final Supplier<DefaultAvroCodec> codec;

    public AvroDeserializers(Supplier<DefaultAvroCodec> codec) {
        this.codec = codec;
    }

    @Override
    public @Nullable ValueDeserializer<?> findBeanDeserializer(
            JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
        Class<?> raw = type.getRawClass();
        if (!hasDeserializerFor(config, raw)) {
            return null;
        }
        return GeneratedClasses.isRecord(raw)
                ? new RecordDeserializer(codec.get(), raw, null)
                : new FixedDeserializer(raw);
    }

    @Override
    public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
        return GeneratedClasses.isRecord(type)
                || (SpecificFixed.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers()));
    }

    private static final class RecordDeserializer extends ValueDeserializer<Object> {

        private final DefaultAvroCodec codec;
        private final Class<?> recordClass;
        private final @Nullable NameTransformer unwrapper;

        RecordDeserializer(DefaultAvroCodec codec, Class<?> recordClass, @Nullable NameTransformer unwrapper) {
            this.codec = codec;
            this.recordClass = recordClass;
            this.unwrapper = unwrapper;
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
            try {
                JsonAdapter adapter = codec.types().of(recordClass).json(false);
                return unwrapper == null ? read(adapter, parser) : readUnwrapped(adapter, unwrapper, parser, context);
            } catch (Fault fault) {
                // At the root Jackson would let it through as it is, which Spring takes for a bug in the server.
                throw new NestedFault(parser, fault);
            }
        }

        private Object read(JsonAdapter adapter, JsonParser parser) {
            return adapter.read(parser, JsonForm.PLAIN, codec.json().options(), null, MemoryAccount.NONE);
        }

        /** Jackson hands over every member that the outer class did not take. A null record was written as none. */
        private @Nullable Object readUnwrapped(
                JsonAdapter adapter, NameTransformer names, JsonParser parser, DeserializationContext context) {
            TokenBuffer own = context.bufferForInputBuffering(parser);
            own.writeStartObject();
            boolean any = false;
            for (JsonToken token = parser.isExpectedStartObjectToken() ? parser.nextToken() : parser.currentToken();
                    token == JsonToken.PROPERTY_NAME;
                    token = parser.nextToken()) {
                String name = names.reverse(parser.currentName());
                parser.nextToken();
                if (name != null && adapter.takes(name)) {
                    any = true;
                    own.writeName(name).copyCurrentStructure(parser);
                } else {
                    parser.skipChildren();
                }
            }
            own.writeEndObject();
            return any ? read(adapter, own.asParserOnFirstToken(context)) : null;
        }

        @Override
        public Object deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer types) {
            return types.deserializeTypedFromObject(parser, context);
        }

        @Override
        public ValueDeserializer<Object> unwrappingDeserializer(DeserializationContext context, NameTransformer outer) {
            return new RecordDeserializer(
                    codec,
                    recordClass,
                    unwrapper == null ? outer : NameTransformer.chainedTransformer(outer, unwrapper));
        }
    }

    private static final class FixedDeserializer extends StdScalarDeserializer<Object> {

        FixedDeserializer(Class<?> type) {
            super(type);
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) {
            byte[] bytes = context.readValue(parser, byte[].class);
            SpecificFixed value = (SpecificFixed) ClassUtil.createInstance(handledType(), true);
            int size = value.getSchema().getFixedSize();
            if (bytes.length != size) {
                throw new NestedFault(parser, Fault.malformed(size + " bytes", bytes.length + " bytes"));
            }
            value.bytes(bytes);
            return value;
        }
    }
}
