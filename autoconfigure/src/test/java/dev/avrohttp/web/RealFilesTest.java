package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Containers from other people's libraries and products, posted to a generic echo. They are read in place if they are beside the project. */
class RealFilesTest {
    private static final Path FOLDER = Path.of("..", "..", "shared", "real-files");

    /** Each holds a number of more than 64 bits in this field. Stock Avro drops the excess, and so reads a wrong value. */
    private static final Map<String, String> DAMAGED = Map.of(
            "duckdb-iceberg/482c51b1-71ea-4508-b282-e2d753a5ef36-m0.avro", "$[0].snapshot_id",
            "duckdb-iceberg/snap-9876543210123456789-1-a6381c94-219a-4ddf-83b5-54875a7d3775.avro",
                    "$[1].added_snapshot_id");

    private static App app;

    @AfterAll
    static void stop() {
        if (app != null) {
            app.close();
        }
    }

    @TestFactory
    Stream<DynamicTest> eachComesBackAsStockAvroReadsIt() throws IOException {
        assumeTrue(Files.isDirectory(FOLDER), "The files are not at " + FOLDER);
        app = App.start(Stack.MVC);
        List<Path> files;
        try (Stream<Path> all = Files.walk(FOLDER.toRealPath())) {
            files = all.filter(file -> file.toString().endsWith(".avro"))
                    .sorted()
                    .toList();
        }
        assertThat(files).isNotEmpty();
        return files.stream().map(file -> {
            String name = file.getParent().getFileName() + "/" + file.getFileName();
            return DynamicTest.dynamicTest(name, () -> check(name, Files.readAllBytes(file)));
        });
    }

    private static void check(String name, byte[] file) {
        Curl.Answer answer = app.curl("/generics").accept(Wire.CONTAINER).post(Wire.AVRO, file);
        List<Object> expected;
        try {
            expected = values(file);
        } catch (IOException | RuntimeException unreadable) {

            assertThat(answer.status())
                    .as(name + ", which stock Avro cannot read")
                    .isLessThan(500);
            return;
        }
        if (DAMAGED.containsKey(name)) {
            answer.isProblem(400, DAMAGED.get(name), "too long");
        } else if (!expected.stream().allMatch(GenericRecord.class::isInstance)) {

            assertThat(answer.status()).as(name).isEqualTo(422);
            assertThat(answer.text()).contains("Expected a record");
        } else {
            assertThat(answer.status()).as(() -> name + ": " + answer.text()).isEqualTo(200);
            assertThat(Stock.unchecked(() -> values(answer.bytes()))).as(name).isEqualTo(expected);
            for (String type : List.of(Wire.JSON, Wire.AVRO_JSON)) {
                Curl.Answer json = app.curl("/generics").accept(type).post(Wire.AVRO, file);
                assertThat(json.status()).as(() -> name + ": " + json.text()).isEqualTo(200);
                assertThat(json.json().size()).as(name).isEqualTo(expected.size());
            }
        }
    }

    private static List<Object> values(byte[] container) throws IOException {
        List<Object> values = new ArrayList<>();
        try (DataFileStream<Object> file = new DataFileStream<>(
                new ByteArrayInputStream(container),
                new GenericDatumReader<>(null, null, new GenericData().setFastReaderEnabled(false)))) {
            file.forEach(values::add);
        }
        return values;
    }
}
