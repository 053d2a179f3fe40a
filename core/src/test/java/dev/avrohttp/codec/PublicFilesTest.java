package dev.avrohttp.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Apache Avro's own test files, which are read in place if they are beside the project. */
class PublicFilesTest {
    private static final Path FOLDER = Path.of("..", "..", "shared", "avro-test-data");

    private final Wire wire = Wire.create();

    @BeforeEach
    void requireFiles() {
        assumeTrue(Files.isDirectory(FOLDER), "Apache Avro's test files are not at " + FOLDER);
    }

    private static byte[] file(String name) {
        return Stock.unchecked(() -> Files.readAllBytes(FOLDER.resolve(name)));
    }

    private List<?> records(String name) {
        return (List<?>) wire.read(Wire.listOf(null), Wire.AVRO, file(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "weather.avro",
                "weather-deflate.avro",
                "weather-snappy.avro",
                "weather-zstd.avro",
                "weather-sorted.avro"
            })
    void weatherFilesHoldTheFiveRecords(String name) {
        List<JsonNode> expected = new String(file("weather.json"), UTF_8)
                .lines()
                .map(JsonMapper.shared()::readTree)
                .toList();
        List<JsonNode> read = records(name).stream()
                .map(record -> JsonMapper.shared().readTree(wire.write(record, Wire.JSON)))
                .toList();
        assertThat(read).hasSize(5).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(read.equals(expected)).isEqualTo(!name.contains("sorted"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"simple.avro", "withUnion.avro", "syncInMeta.avro"})
    void otherFilesReadAsInStockAvro(String name) {
        assertThat(records(name)).isNotEmpty().isEqualTo(Stock.records(file(name)));
    }

    @Test
    void theOldFormatIsNamed() {
        Wire.assertRefused(() -> records("test.avro12"), 400, "pre-1.3");
    }

    @Test
    void aSingleObjectMessageReads() {
        wire.know(new Schema.Parser().parse(new String(file("test_message.avsc"), UTF_8)));
        assertThat(wire.show(wire.read(GenericRecord.class, Wire.AVRO, file("test_message.bin"))))
                .isEqualTo("{'id':42,'name':'Bill','tags':['dog_lover','cat_hater']}");
    }

    @Test
    void wireFormsAreTheCanonicalForms() {
        Matcher test = Pattern.compile("(?ms)^<<INPUT(?: ([^\\n]+)|\\n(.*?)\\nINPUT)\\n<<canonical ([^\\n]+)")
                .matcher(new String(file("schema-tests.txt"), UTF_8));
        List<MatchResult> tests = test.results().toList();
        assertThat(tests)
                .hasSizeGreaterThan(25)
                .allSatisfy(one -> assertThat(CanonicalForm.of(
                                new Schema.Parser().parse(one.group(1) == null ? one.group(2) : one.group(1))))
                        .isEqualTo(one.group(3).strip()));
    }
}
