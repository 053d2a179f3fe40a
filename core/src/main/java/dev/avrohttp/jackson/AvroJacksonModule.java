package dev.avrohttp.jackson;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.jackson.AvroDeserializers;
import dev.avrohttp.internal.jackson.AvroSerializers;
import dev.avrohttp.internal.jackson.EnumSymbolIntrospector;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;

/**
 * Lets Jackson 3 read and write Avro records as plain JSON wherever it meets them, such as in a map, a page or an
 * ordinary class. It does the same for generated enums and {@code fixed} types.
 *
 * <pre>{@code
 * JsonMapper mapper = JsonMapper.builder().addModule(new AvroJacksonModule()).build();
 * }</pre>
 *
 * <p>The mappers that Spring and Spring Boot build find this module by themselves, through {@code ServiceLoader}.
 *
 * @since 0.2.0
 */
public final class AvroJacksonModule extends JacksonModule {

    private final @Nullable AvroCodec codec;

    /** Creates a module that gives each mapper a codec with the default settings, when it first meets a record. */
    public AvroJacksonModule() {
        this.codec = null;
    }

    /** Creates a module that has the given codec's limits and settings. */
    public AvroJacksonModule(AvroCodec codec) {
        this.codec = DefaultAvroCodec.of(codec);
    }

    @Override
    public String getModuleName() {
        return "dev.avrohttp";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        Supplier<DefaultAvroCodec> own =
                new Lazy<>(() -> DefaultAvroCodec.of(codec == null ? AvroCodec.create() : codec));
        context.addSerializers(new AvroSerializers(own));
        context.addDeserializers(new AvroDeserializers(own));
        context.insertAnnotationIntrospector(new EnumSymbolIntrospector());
    }
}
