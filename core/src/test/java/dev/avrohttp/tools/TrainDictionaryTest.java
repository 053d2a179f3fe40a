package dev.avrohttp.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.fixture.v1.Payment;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.support.Stock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainDictionaryTest {

    @TempDir
    Path folder;

    private Path payments(int count) throws IOException {
        Random random = new Random(1);
        Path file = folder.resolve("payments.avro");
        try (OutputStream out = Files.newOutputStream(file)) {
            AvroCodec.create()
                    .adapter(Payment.class)
                    .writeContainer(
                            IntStream.range(0, count)
                                    .mapToObj(index -> new Payment(
                                            (index < count * 0.8
                                                            ? "Trained customer of the shop "
                                                            : "Unseen buyer from abroad ")
                                                    + random.nextInt(500),
                                            "4111-SECRET-CARD-" + random.nextInt(9),
                                            new BigDecimal("12.34"))),
                            out);
        }
        return file;
    }

    private static String run(Object... arguments) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TrainDictionary.run(Stream.of(arguments).map(String::valueOf).toList(), new PrintStream(out, true, UTF_8));
        return out.toString(UTF_8);
    }

    @Test
    void theDictionaryHoldsNeitherSensitiveFieldsNorTheMeasuredRecords() throws IOException {
        Path target = folder.resolve("new/payments.zdict");
        String report = run(payments(2000), target, "--size=4096");
        byte[] dictionary = Files.readAllBytes(target);
        assertThat(new String(dictionary, StandardCharsets.ISO_8859_1))
                .contains("Trained customer")
                .doesNotContain("SECRET", "Unseen");
        assertThat(dictionary.length).isLessThanOrEqualTo(4096);
        assertThat(Zstd.getDictIdFromDict(dictionary)).isPositive();
        assertThat(report)
                .contains(
                        "zstd-dict-" + Bytes.of(dictionary).sha256().substring(0, 16),
                        "first 1,600 records",
                        "sensitive: amount, card",
                        "other 400 records")
                .containsPattern("JSON \\+ gzip +\\d+ bytes +100%")
                .containsPattern("Avro +51 bytes");
    }

    @Test
    void wrongArgumentsAreRefusedAndNothingIsOverwritten() throws IOException {
        Path few = payments(5);
        assertThatThrownBy(() -> run(few)).hasMessageStartingWith("Usage");
        assertThatThrownBy(() -> run(few, folder.resolve("d"), "--train=2")).hasMessageStartingWith("Usage");
        assertThatThrownBy(() -> run(few, folder.resolve("d"))).hasMessageContaining("at least 20 records, but has 4");
        assertThatThrownBy(() -> run(few, few)).hasMessageContaining("overwrite");
        assertThat(Stock.records(Files.readAllBytes(few))).hasSize(5);
    }
}
