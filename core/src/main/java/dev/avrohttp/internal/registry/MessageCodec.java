package dev.avrohttp.internal.registry;

import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.codec.type.ResolvedBody;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Records as messages in Confluent's framing, with nothing of HTTP. */
public final class MessageCodec {
    /** The key under which an application hands its own codec to Kafka's clients. */
    public static final String CONFIG = "avro.http.internal.codec";

    private final RecordTypeCache types;
    private final BinaryFormat binary;
    private final Supplier<Map<String, Class<?>>> classesByName;

    /** {@code classes} are those that a message may be read as when no type is configured. */
    public MessageCodec(RecordTypeCache types, CachedRegistry registry, Supplier<Collection<Class<?>>> classes) {
        this.types = types;
        this.binary = new BinaryFormat(types, Compression.NULL, registry.alwaysWaiting());
        this.classesByName = new Lazy<>(() -> {
            Map<String, Class<?>> byName = new HashMap<>();
            for (Class<?> type : classes.get()) {
                Schema schema = GeneratedClasses.schemaOf(type);
                byName.put(schema.getFullName(), type);
                schema.getAliases().forEach(alias -> byName.putIfAbsent(alias, type));
            }
            return byName;
        });
    }

    /** Returns the application's codec, or else makes one from the settings that Confluent's own clients use. */
    public static MessageCodec from(Map<String, ?> config) {
        if (config.get(CONFIG) instanceof MessageCodec shared) {
            return shared;
        }
        String url = text(config, "schema.registry.url");
        if (url == null) {
            throw new IllegalArgumentException(
                    "Set avro.http.registry.url, or the Kafka property schema.registry.url.");
        }
        Limits limits = Limits.DEFAULT;
        RegistryConnection connection = new RegistryConnection(
                url,
                text(config, "basic.auth.user.info"),
                text(config, "bearer.auth.token"),
                client -> {},
                Duration.ofSeconds(2),
                limits);
        CachedRegistry registry = new CachedRegistry(
                new RegistryApi(connection, limits),
                Boolean.parseBoolean(text(config, "auto.register.schemas")),
                UnaryOperator.identity(),
                limits);
        return new MessageCodec(new RecordTypeCache(limits, new Compilation(true, name -> {})), registry, List::of);
    }

    private static @Nullable String text(Map<String, ?> config, String key) {
        Object value = config.get(key);
        return value == null || value.toString().isBlank() ? null : value.toString();
    }

    /** {@code subject} is given the record's full name. */
    public byte[] write(Object value, UnaryOperator<String> subject) {
        ResolvedBody body = types.resolve(value, BodyType.of(null));
        return binary.write(
                        body,
                        Framing.CONFLUENT,
                        body.list()
                                ? null
                                : subject.apply(
                                        body.requireType().schema().schema().getFullName()),
                        MemoryAccount.NONE)
                .toArray();
    }

    /** With no type, a record is read as the application's class of its name, or else as a generic record. */
    public Object read(byte[] message, @Nullable Class<?> type) {
        if (message.length > types.limits().maxBodySize()) {
            throw types.limits().bodyTooLarge(message.length + " bytes");
        }
        Bytes body = Bytes.of(message);
        Class<?> target = type == null
                ? classesByName
                        .get()
                        .get(binary.confluentSchema(body).item().schema().getFullName())
                : type;
        return binary.read(
                body,
                BodyType.of(target != null && GeneratedClasses.isRecord(target) ? target : null),
                Framing.CONFLUENT,
                null,
                SchemaMemory.NONE,
                MemoryAccount.NONE);
    }
}
