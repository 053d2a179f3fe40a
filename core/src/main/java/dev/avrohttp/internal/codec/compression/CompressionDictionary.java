package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.io.Bytes;

/** A zstd dictionary, with the first 16 hex digits of its file's SHA-256. */
public record CompressionDictionary(String id, BodyCompression compression) {
    public static CompressionDictionary of(byte[] content) {
        if (!Compression.ZSTANDARD.isAvailable()) {
            throw new IllegalArgumentException(
                    "A dictionary needs zstd. Add com.github.luben:zstd-jni to the class path.");
        }
        return new CompressionDictionary(
                Bytes.of(content).sha256().substring(0, 16), Zstandard.withDictionary(content.clone()));
    }
}
