package dev.avrohttp.internal.history;

import dev.avrohttp.internal.codec.schema.AvroLibrary;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** The earlier schemas on the class path, oldest first. */
public record History(List<Version> versions, @Nullable ClassLoader loader) {
    public static final String LOCATION = "META-INF/avro/history/";

    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

    /** One earlier schema, and the file below {@link #LOCATION} that holds it. */
    public record Version(String file, Schema schema) {}

    public static History load(@Nullable ClassLoader loader) {
        List<Version> versions = new ArrayList<>();
        try {
            for (Resource resource : new PathMatchingResourcePatternResolver(loader)
                    .getResources("classpath*:" + LOCATION + "**/*.avsc")) {
                String url = resource.getURL().toString();
                String file = url.substring(url.lastIndexOf(LOCATION) + LOCATION.length());
                Schema schema = parse(resource, file);
                (schema.isUnion() ? schema.getTypes() : List.of(schema))
                        .stream()
                                .filter(type -> type.getType() == Schema.Type.RECORD)
                                .forEach(record -> versions.add(new Version(file, record)));
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read " + LOCATION, ex);
        }
        // Padding the numbers puts v10 after v9.
        versions.sort(Comparator.comparing(version -> NUMBER.matcher(version.file())
                .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group())));
        return new History(List.copyOf(versions), loader);
    }

    private static Schema parse(Resource resource, String file) throws IOException {
        try (InputStream in = resource.getInputStream()) {
            return AvroLibrary.lenientParser().setValidateDefaults(true).parse(in);
        } catch (RuntimeException ex) {
            throw new IllegalStateException(
                    LOCATION + file + " is not a whole Avro schema: " + Fault.complaint(ex)
                            + ". Each file must define every type that it uses.",
                    ex);
        }
    }
}
