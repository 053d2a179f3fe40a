package dev.avrohttp.tools;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.compression.CompressionDictionary;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonForm;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.RecordType;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.AvroRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Trains a zstd dictionary on a container file of records, and prints what it saves on records that it has not seen.
 * It needs {@code com.github.luben:zstd-jni} on the class path.
 *
 * <pre>
 * java dev.avrohttp.tools.TrainDictionary orders.avro orders.zdict [--size=65536] [--train=0.8]
 * </pre>
 *
 * <p>{@code --size} is the most bytes of the dictionary. {@code --train} is the share of the records, from the start of
 * the file, that it is trained on. The rest are measured.
 *
 * <p>A dictionary holds pieces of its training data. Fields that the file's schema marks as {@code sensitive} are left out.
 *
 * @since 0.2.0
 */
public final class TrainDictionary {

    private static final String USAGE =
            "Usage: TrainDictionary RECORDS.avro DICTIONARY.zdict [--size=65536] [--train=0.8]";

    private TrainDictionary() {}

    /** Runs the command. It ends the JVM with the status 2 if it cannot. */
    @SuppressWarnings("SystemOut")
    public static void main(String[] arguments) {
        try {
            run(List.of(arguments), System.out);
        } catch (IOException | IllegalArgumentException | AvroRuntimeException ex) {
            System.err.println(
                    ex instanceof NoSuchFileException ? "There is no file " + ex.getMessage() + "." : ex.getMessage());
            System.exit(2);
        }
    }

    static void run(List<String> arguments, PrintStream out) throws IOException {
        List<Path> files = new ArrayList<>();
        int size = 64 << 10;
        double share = 0.8;
        for (String argument : arguments) {
            if (argument.matches("--size=\\d{3,7}")) {
                size = Integer.parseInt(argument.substring("--size=".length()));
            } else if (argument.matches("--train=0?\\.\\d+")) {
                share = Double.parseDouble(argument.substring("--train=".length()));
            } else if (argument.startsWith("-")) {
                throw new IllegalArgumentException(USAGE);
            } else {
                files.add(Path.of(argument));
            }
        }
        if (files.size() != 2) {
            throw new IllegalArgumentException(USAGE);
        }
        if (!Compression.ZSTANDARD.isAvailable()) {
            throw new IllegalArgumentException("Training needs zstd. Add com.github.luben:zstd-jni to the class path.");
        }
        Path target = files.get(1).toAbsolutePath();
        if (Files.exists(target) && Files.isSameFile(files.get(0), target)) {
            throw new IllegalArgumentException("The dictionary would overwrite the records. Give it another name.");
        }
        TrainingData data = TrainingData.read(files.get(0));
        int trained = (int) (data.size() * share);
        byte[] dictionary = data.train(trained, size);
        Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Files.write(target, dictionary);
        CompressionDictionary loaded = CompressionDictionary.of(dictionary);
        out.printf(
                Locale.ROOT,
                "Wrote %s: %,d bytes, the content coding zstd-dict-%s.%n",
                files.get(1),
                dictionary.length,
                loaded.id());
        out.printf(
                Locale.ROOT,
                "It holds pieces of the first %,d records. Fields left out as sensitive: %s.%n%n",
                trained,
                data.sensitiveFields().isEmpty() ? "none" : String.join(", ", data.sensitiveFields()));
        report(data, trained, loaded.compression(), out);
    }

    private static void report(TrainingData data, int trained, BodyCompression dictionary, PrintStream out) {
        List<Bytes> avro = data.datums().subList(trained, data.size());
        AvroCodec codec = AvroCodec.builder()
                .maxBodySize(1 << 30)
                .maxItems(Integer.MAX_VALUE)
                .build();
        DefaultAvroCodec parts = DefaultAvroCodec.of(codec);
        RecordType type = parts.types().generic(data.schema());
        Limits limits = parts.types().limits();
        List<Bytes> json = avro.stream()
                .map(datum -> type.reader()
                        .read(new BinaryInput(datum.array(), 0, datum.length(), limits), limits.maxDepth()))
                .map(record ->
                        parts.json().write(type.json(false), Objects.requireNonNull(record), JsonForm.PLAIN, 1024))
                .toList();
        Map<String, Double> sizes = new LinkedHashMap<>();
        sizes.put("JSON", mean(json, null));
        sizes.put("JSON + gzip", mean(json, BodyCompression.GZIP));
        sizes.put("Avro", mean(avro, null));
        sizes.put("Avro + zstd", mean(avro, BodyCompression.zstd()));
        sizes.put("Avro + dictionary", mean(avro, dictionary));
        double gzipped = mean(json, BodyCompression.GZIP);
        out.printf(Locale.ROOT, "Mean body of the other %,d records, and its share of gzipped JSON:%n", avro.size());
        sizes.forEach((name, bytes) ->
                out.printf(Locale.ROOT, "  %-18s %,9.0f bytes %5.0f%%%n", name, bytes, 100 * bytes / gzipped));
    }

    private static double mean(List<Bytes> bodies, @Nullable BodyCompression compression) {
        return bodies.stream()
                .mapToInt(
                        body -> (compression == null ? body : compression.compress(body, MemoryAccount.NONE)).length())
                .average()
                .orElse(0);
    }
}
