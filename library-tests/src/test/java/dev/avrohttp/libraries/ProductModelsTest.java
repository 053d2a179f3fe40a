package dev.avrohttp.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.exact.AwkwardValues;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.module.blackbird.BlackbirdModule;

/** Every class of three products' API models, filled with awkward values, arrives as it does through JSON. */
class ProductModelsTest {
    private static final int VALUES = 6;

    /** One string in ten is half a surrogate pair, which no Avro string can hold. So the share that is compiled is measured without them too. */
    @ParameterizedTest
    @CsvSource({
        "Keycloak, org/keycloak/representations",
        "Kubernetes, io/fabric8/kubernetes/api/model",
        "Docker, com/github/dockerjava/api/model"
    })
    void everyClassIsEqual(String product, String folder) throws IOException {
        compare(product, folder, new JsonMapper(), new AwkwardValues(new Random(21), 4));
        double compiled = compare(
                product + " in Unicode", folder, new JsonMapper(), new AwkwardValues(new Random(21), 4).inUnicode());
        double withBlackbird = compare(
                product + " with Blackbird",
                folder,
                JsonMapper.builder().addModule(new BlackbirdModule()).build(),
                new AwkwardValues(new Random(21), 4).inUnicode());

        assertThat(List.of(compiled, withBlackbird)).allMatch(share -> share >= 0.9);
    }

    /** Returns the share of the values that Jackson accepts which are all compiled code. */
    private static double compare(String product, String folder, JsonMapper json, AwkwardValues values)
            throws IOException {
        ExactMapper mapper = new ExactMapper(json);
        Map<String, Integer> counts = new TreeMap<>();
        List<String> differences = new ArrayList<>();
        List<Class<?>> classes = classesIn(folder);
        for (Class<?> type : classes) {
            List<Trip> trips = Stream.generate(() -> values.of(ResolvableType.forClass(type)))
                    .limit(VALUES)
                    .map(value ->
                            Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(type)))
                    .toList();
            trips.stream()
                    .filter(trip -> !trip.byAvro().equals(trip.byJson()))
                    .limit(1)
                    .forEach(trip -> differences.add(type + ": " + trip));
            trips.forEach(trip -> counts.merge(
                    trip.fails() ? "failing as JSON does" : trip.path().name().toLowerCase(Locale.ROOT),
                    1,
                    Integer::sum));
        }
        Files.writeString(
                Path.of("target", product + ".models"),
                "%s: %d of %d classes equal. Of %d values: %s%n"
                        .formatted(
                                product,
                                classes.size() - differences.size(),
                                classes.size(),
                                VALUES * classes.size(),
                                counts));

        assertThat(differences).isEmpty();
        assertThat(counts.get("compiled") + counts.get("leaves")).isGreaterThan(classes.size() * VALUES / 2);
        return counts.get("compiled") / (double) (classes.size() * VALUES - counts.get("failing as JSON does"));
    }

    private static List<Class<?>> classesIn(String folder) throws IOException {
        List<Class<?>> classes = new ArrayList<>();
        for (Resource file :
                new PathMatchingResourcePatternResolver().getResources("classpath*:" + folder + "/**/*.class")) {
            String url = file.getURL().toString();
            String name = url.substring(url.indexOf("!/") + 2, url.length() - ".class".length())
                    .replace('/', '.');
            if (!name.matches(".*(Builder|Fluent.*|[sS]erializer|Exception|\\$\\d+|-info)")) {
                Class<?> type = ClassUtils.resolveClassName(name, null);
                if (Modifier.isPublic(type.getModifiers())
                        && !Modifier.isAbstract(type.getModifiers())
                        && !type.isEnum()) {
                    classes.add(type);
                }
            }
        }
        classes.sort(Comparator.comparing(Class::getName));
        return classes;
    }
}
