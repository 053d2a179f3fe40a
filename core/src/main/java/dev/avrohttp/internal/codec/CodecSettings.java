package dev.avrohttp.internal.codec;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.compression.CompressionDictionary;
import dev.avrohttp.internal.codec.schema.AvroLibrary;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The builder of a codec. */
public final class CodecSettings implements AvroCodec.Builder {
    int maxBodySize = Limits.DEFAULT.maxBodySize();
    int maxItems = Limits.DEFAULT.maxItems();
    int maxDepth = Limits.DEFAULT.maxDepth();
    int maxSchemaSize = Limits.DEFAULT.maxSchemaSize();
    long maxMemory = -1;
    boolean compression;
    long compressionMinSize = 1024;
    final List<CompressionDictionary> dictionaries = new ArrayList<>();
    Compression containerCodec = Compression.NULL;
    boolean failOnUnknownFields;
    boolean compiler = true;
    final List<String> packages = new ArrayList<>();

    @Nullable
    Supplier<?> mapper;

    private static long within(String name, long value, long max) {
        if (value < 1 || value > max) {
            throw new IllegalArgumentException(
                    "The limit " + name + " must be from 1 to " + max + ", but is " + value + ".");
        }
        return value;
    }

    @Override
    public AvroCodec.Builder maxBodySize(long bytes) {
        maxBodySize = (int) within("max-body-size", bytes, 1 << 30);
        return this;
    }

    @Override
    public AvroCodec.Builder maxItems(int items) {
        maxItems = (int) within("max-items", items, Integer.MAX_VALUE);
        return this;
    }

    @Override
    public AvroCodec.Builder maxDepth(int levels) {
        // Each level takes a few frames of a thread's stack.
        maxDepth = (int) within("max-depth", levels, 1000);
        return this;
    }

    @Override
    public AvroCodec.Builder maxSchemaSize(long bytes) {
        maxSchemaSize = (int) within("max-schema-size", bytes, 1 << 28);
        return this;
    }

    @Override
    public AvroCodec.Builder maxMemory(long bytes) {
        maxMemory = within("max-memory", bytes, 1L << 50);
        return this;
    }

    @Override
    public AvroCodec.Builder compression(boolean enabled) {
        compression = enabled;
        return this;
    }

    @Override
    public AvroCodec.Builder compressionMinSize(long bytes) {
        compressionMinSize = Math.max(0, bytes);
        return this;
    }

    @Override
    public AvroCodec.Builder dictionary(byte[] content) {
        dictionaries.add(0, CompressionDictionary.of(content));
        return this;
    }

    @Override
    public AvroCodec.Builder containerCodec(String name) {
        try {
            containerCodec = Compression.codec(name.toLowerCase(Locale.ROOT));
        } catch (Fault fault) {
            throw new IllegalArgumentException(fault.getMessage());
        }
        return this;
    }

    @Override
    public AvroCodec.Builder failOnUnknownFields(boolean fail) {
        failOnUnknownFields = fail;
        return this;
    }

    @Override
    public AvroCodec.Builder compiler(boolean enabled) {
        compiler = enabled;
        return this;
    }

    @Override
    public AvroCodec.Builder packages(String... names) {
        for (String name : names) {
            if (!name.matches("\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*")) {
                throw new IllegalArgumentException("\"" + name
                        + "\" is not the name of a package. Its subpackages are included with no wildcard.");
            }
            packages.add(name);
        }
        return this;
    }

    /** The type is raw so that this package names nothing of Jackson's databind. */
    @Override
    @SuppressWarnings("rawtypes")
    public AvroCodec.Builder mapper(Supplier source) {
        mapper = Objects.requireNonNull(source);
        return this;
    }

    @Override
    public AvroCodec build() {
        AvroLibrary.requireSupported();
        return new DefaultAvroCodec(this);
    }
}
