package dev.avrohttp.internal.codec;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.json.JsonForm;
import dev.avrohttp.internal.json.JsonOptions;
import dev.avrohttp.internal.shape.GeneratedClasses;
import java.util.Objects;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.module.SimpleModule;

/** Plain JSON for records wherever Jackson meets them, such as in a map or an ordinary class. */
public final class RecordModule extends SimpleModule {
    private static final long serialVersionUID = 1L;

    private final transient RecordTypes types;
    private final transient JsonOptions options;

    public RecordModule(RecordTypes types, JsonOptions options) {
        super("dev.avrohttp");
        this.types = types;
        this.options = options;
        addSerializer(IndexedRecord.class, new Writer());
        addSerializer(Lossless.class, new Writer());
    }

    @Override
    public void setupModule(SetupContext context) {
        super.setupModule(context);
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
                return hasDeserializerFor(config, type.getRawClass()) ? new Reader(type.getRawClass()) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return GeneratedClasses.isRecord(type);
            }
        });
    }

    private final class Writer extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            Object record = Objects.requireNonNull(RecordTypes.unwrap(value));
            types.ofValue(record).json(false).write(record, generator, options.limits());
        }
    }

    private final class Reader extends ValueDeserializer<Object> {
        private final Class<?> recordClass;

        Reader(Class<?> recordClass) {
            this.recordClass = recordClass;
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) {
            try {
                return types.of(recordClass).json(false).read(parser, JsonForm.PLAIN, options, null);
            } catch (Fault fault) {
                // At the root Jackson would let it through as it is, which Spring takes for a bug in the server.
                throw new NestedFault(parser, fault);
            }
        }
    }

    /** A fault in a record within a body that Jackson reads. */
    public static final class NestedFault extends DatabindException {
        private static final long serialVersionUID = 1L;

        NestedFault(JsonParser parser, Fault fault) {
            super(parser, fault.getMessage(), fault);
        }
    }
}
