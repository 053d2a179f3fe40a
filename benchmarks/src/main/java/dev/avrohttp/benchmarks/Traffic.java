package dev.avrohttp.benchmarks;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDictCompress;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.tools.TrainDictionary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.http.MockHttpInputMessage;

/** The sizes of real records as bodies. Dictionaries are trained on the first half of each file, and the second half is measured. */
final class Traffic {

    private static final int DICTIONARY_SIZE = 64 << 10;

    private Traffic() {}

    static boolean isGiven() {
        return !System.getProperty("traffic", "").isEmpty();
    }

    static Path folder() {
        return Path.of(System.getProperty("traffic", ""));
    }

    /** Mean bytes of a body, and of that body with the header lines that describe it and that ask for it. */
    private record Size(double body, double withHeaders) {}

    static void report() throws IOException {
        if (!isGiven()) {
            Report.print("%nReal traffic is left out. Name a folder of container files with --traffic=FOLDER.");
            return;
        }
        try (Stream<Path> files = Files.list(folder())) {
            for (Path file : files.filter(path -> path.toString().endsWith(".avro"))
                    .sorted()
                    .toList()) {
                report(file);
            }
        }
    }

    private static void report(Path file) throws IOException {
        Report.print("%n%s", file.getFileName());
        Path trained = Path.of("target", file.getFileName() + ".zdict");
        TrainDictionary.main(
                new String[] {file.toString(), trained.toString(), "--train=0.5", "--size=" + DICTIONARY_SIZE});
        byte[] dictionary = Files.readAllBytes(trained);
        AvroHttpMessageConverter converter = new AvroHttpMessageConverter(AvroCodec.builder()
                .compression(true)
                .compressionMinSize(0)
                .dictionary(dictionary)
                .build());
        MockHttpInputMessage container = new MockHttpInputMessage(Files.readAllBytes(file));
        container.getHeaders().setContentType(AvroMediaTypes.APPLICATION_AVRO);
        List<?> all = (List<?>)
                converter.read(ResolvableType.forClassWithGenerics(List.class, GenericRecord.class), container, null);
        List<?> measured = Objects.requireNonNull(all).subList(all.size() / 2, all.size());
        Map<String, Size> sizes = new LinkedHashMap<>();
        List<byte[]> json = bodies(converter, all);
        List<byte[]> laterJson = json.subList(all.size() / 2, all.size());
        byte[] jsonDictionary = new byte[DICTIONARY_SIZE];
        int length = (int) Zstd.trainFromBuffer(json.subList(0, all.size() / 2).toArray(byte[][]::new), jsonDictionary);
        ZstdDictCompress loaded = new ZstdDictCompress(jsonDictionary, 0, length, 3);
        String coding = "zstd-dict-" + sha256(dictionary).substring(0, 16);
        sizes.put("JSON", json(laterJson, "", body -> body));
        sizes.put("JSON + gzip", json(laterJson, "gzip", Traffic::gzip));
        sizes.put("JSON + dictionary", json(laterJson, coding, body -> Zstd.compress(body, loaded)));
        sizes.put("Avro", avro(converter, measured, ""));
        sizes.put("Avro + gzip", avro(converter, measured, "gzip"));
        sizes.put("Avro + zstd", avro(converter, measured, "zstd, gzip"));
        sizes.put("Avro + dictionary", avro(converter, measured, coding + ", zstd, gzip"));
        Size unit = Objects.requireNonNull(sizes.get("JSON + gzip"));
        Report.print("As the converter sends them: mean body, and with its headers (each as a share of gzipped JSON)");
        sizes.forEach((name, size) -> Report.print(
                "  %-18s %,6.0f (%3.0f%%) %,6.0f (%3.0f%%)",
                name,
                size.body(),
                100 * size.body() / unit.body(),
                size.withHeaders(),
                100 * size.withHeaders() / unit.withHeaders()));
    }

    private static List<byte[]> bodies(AvroHttpMessageConverter converter, List<?> records) throws IOException {
        Codec codec = new ConverterCalls(converter, GenericRecord.class, "application/json", "identity");
        List<byte[]> bodies = new ArrayList<>();
        for (Object record : records) {
            bodies.add(codec.encode(record).toArray().clone());
        }
        return bodies;
    }

    private static Size json(List<byte[]> bodies, String coding, UnaryOperator<byte[]> compress) {
        double body = bodies.stream()
                .map(compress)
                .mapToInt(bytes -> bytes.length)
                .average()
                .orElseThrow();
        return new Size(
                body,
                body
                        + line("Accept", "application/json")
                        + line("Content-Type", "application/json")
                        + line("Accept-Encoding", coding)
                        + line("Content-Encoding", coding));
    }

    private static Size avro(AvroHttpMessageConverter converter, List<?> records, String codings) throws IOException {
        ConverterCalls codec = new ConverterCalls(converter, GenericRecord.class, "application/avro", codings);
        double bodies = 0;
        double headers = 0;
        for (Object record : records) {
            bodies += codec.encode(record).length();
            String type = Objects.requireNonNull(codec.headers().getFirst(HttpHeaders.CONTENT_TYPE));
            headers += line("Accept", type.replace("schema=", "known=") + ", */*")
                    + line("Content-Type", type)
                    + line("Accept-Encoding", codings)
                    + line("Content-Encoding", codec.headers().getFirst(HttpHeaders.CONTENT_ENCODING));
        }
        return new Size(bodies / records.size(), (bodies + headers) / records.size());
    }

    private static int line(String name, @Nullable String value) {
        return value == null || value.isEmpty() ? 0 : (name + ": " + value + "\r\n").length();
    }

    private static byte[] gzip(byte[] body) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(body);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        return packed.toByteArray();
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of()
                    .formatHex(
                            java.security.MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (java.security.NoSuchAlgorithmException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
