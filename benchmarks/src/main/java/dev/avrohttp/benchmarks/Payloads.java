package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Round trips of JSON documents that others have written, in the classes that an application would have for them. */
@State(Scope.Thread)
public class Payloads {

    private static final String LISTINGS = "listings";

    private static final Map<String, Class<?>> FILES = new TreeMap<>(Map.of(
            "canada", FeatureCollection.class,
            "citm_catalog", Catalog.class,
            "k8s_replicasets", ReplicaSetList.class,
            "stripe_fixtures", Fixtures.class,
            "synthea_fhir", Bundle.class));

    @Param("citm_catalog")
    public String workload;

    @Param("ours-exact")
    public String codec;

    private Codec subject;
    private Object value;

    /** One example of each of Stripe's resources, with no classes for them. */
    public record Fixtures(Map<String, JsonNode> resources) {}

    static void report() throws IOException {
        Report.print(
                "%nReal payloads: each peer's time as a multiple of ours in automatic mode (and its bytes allocated)");
        for (String name : names().stream().filter(Report::isChosen).toList()) {
            Object value = load(name);
            List<String> peers = new ArrayList<>();
            for (String peer : List.of("jackson", "fastjson2-jsonb", "fory-evolving")) {
                try {
                    checked(peer, value);
                    peers.add(peer);
                } catch (RuntimeException unfit) {
                    Report.print("  %s does not give %s back, and is left out", peer, name);
                }
            }
            Report.compare("Payloads.roundTrip", name, "ours-exact", peers);
            Report.print(
                    "    %,d bytes, against %,d as JSON",
                    checked("ours-exact", value).encode(value).length(),
                    checked("jackson", value).encode(value).length());
        }
    }

    static List<String> names() {
        return Stream.concat(folder().isEmpty() ? Stream.empty() : FILES.keySet().stream(), Stream.of(LISTINGS))
                .toList();
    }

    static String folder() {
        return System.getProperty("payloads", "");
    }

    /** The classes have to take all of a file, so that no part of it drops out of the measurement. */
    static Object load(String name) throws IOException {
        if (name.equals(LISTINGS)) {
            return Listings.of(200);
        }
        try (InputStream json = new GZIPInputStream(Files.newInputStream(Path.of(folder(), name + ".json.gz")))) {
            return JsonMapper.shared()
                    .readerFor(Objects.requireNonNull(FILES.get(name)))
                    .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(json);
        }
    }

    /** Returns a codec that has given the value back. Ours has learned the classes in its free-form parts by then. */
    private static Codec checked(String codec, Object value) throws IOException {
        Class<?> type = value.getClass();
        Codec subject = switch (codec) {
            case "ours-exact" -> new Exact(new JsonMapper(), type, type);
            case "jackson" -> RoundTrip.jackson(type);
            case "fastjson2-jsonb" -> RoundTrip.jsonb(type);
            case "fory-evolving" -> new ForyCodec(type, true);
            default -> throw new IllegalArgumentException(codec);
        };
        for (int turn = 0; turn < 4; turn++) {
            subject.encode(value);
        }
        Object back = subject.decode(subject.encode(value));
        if (!JsonMapper.shared().valueToTree(value).equals(JsonMapper.shared().valueToTree(back))) {
            throw new IllegalStateException(codec + " does not give the value back");
        }
        return subject;
    }

    @Setup
    public void prepare() throws IOException {
        value = load(workload);
        subject = checked(codec, value);
    }

    @Benchmark
    public Object roundTrip() throws IOException {
        return subject.decode(subject.encode(value));
    }
}
