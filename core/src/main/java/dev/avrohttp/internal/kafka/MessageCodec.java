package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.registry.CachedRegistry;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** What an application shares with its Kafka clients: its codec, its registry and its record classes. */
public final class MessageCodec {
    /** The Kafka property under which it is handed over. */
    public static final String CONFIG = "avro.http.internal.codec";

    private final DefaultAvroCodec codec;
    private final @Nullable CachedRegistry registry;
    private final Supplier<Map<String, Class<?>>> classesByName;

    public MessageCodec(AvroCodec codec, @Nullable CachedRegistry registry, Supplier<Collection<Class<?>>> classes) {
        this.codec = DefaultAvroCodec.of(codec);
        this.registry = registry;
        this.classesByName = new Lazy<>(() -> {
            Map<String, Class<?>> byName = new HashMap<>();
            for (Class<?> type : classes.get()) {
                Schema schema = GeneratedClasses.isRecord(type)
                        ? GeneratedClasses.schemaOf(type)
                        : types().of(type).schema().schema();
                byName.put(schema.getFullName(), type);
                schema.getAliases().forEach(alias -> byName.putIfAbsent(alias, type));
            }
            return byName;
        });
    }

    static MessageCodec from(Map<String, ?> config) {
        return config.get(CONFIG) instanceof MessageCodec shared
                ? shared
                : new MessageCodec(AvroCodec.create(), null, List::of);
    }

    RecordTypeCache types() {
        return codec.types();
    }

    BinaryFormat binary() {
        return codec.binary();
    }

    @Nullable
    CachedRegistry registry() {
        return registry;
    }

    @Nullable
    Class<?> classOf(Schema schema) {
        return classesByName.get().get(schema.getFullName());
    }
}
