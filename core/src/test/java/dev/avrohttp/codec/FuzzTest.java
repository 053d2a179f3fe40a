package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.Negotiation;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpHeaders;

class FuzzTest {
    static List<String> targets() {
        return FuzzTargets.NAMES;
    }

    @ParameterizedTest
    @MethodSource("targets")
    void damagedInputsGiveARecordOrAFault(String target) {
        Random random = new Random(7);
        List<byte[]> seeds = FuzzTargets.seeds(target);
        for (int round = 0; round < 1500; round++) {
            byte[] input = seeds.get(round % seeds.size()).clone();
            for (int changes = random.nextInt(3); changes > 0; changes--) {
                input[random.nextInt(input.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : input[random.nextInt(input.length)];
            }
            assertThatCode(() -> FuzzTargets.run(target, input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }

    @Test
    void aParameterWhoseNameIsAControlCharacterCountsAsNoAccept() {
        HttpHeaders request = new HttpHeaders();
        request.set(HttpHeaders.ACCEPT, "application/avro5, */*;\u001e=0");
        assertThat(new Negotiation(request, new HttpHeaders(), null)
                        .forRecords(Wire.create().bodies(), BodyType.of(null), null, false)
                        .format())
                .isEqualTo(Format.JSON);
    }

    static List<String> fuzzed() {
        return List.of(
                System.getProperty("fuzz.targets", String.join(",", targets())).split(","));
    }

    /** Run by the profile {@code fuzz}. A finding is left in {@code target/fuzz}. */
    @Tag("fuzz")
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    @ParameterizedTest
    @MethodSource("fuzzed")
    void jazzerFindsNothing(String target) throws Exception {
        Path corpus = Files.createDirectories(Path.of("target", "fuzz", target));
        for (byte[] seed : FuzzTargets.seeds(target)) {
            Files.write(corpus.resolve("seed" + Arrays.hashCode(seed)), seed);
        }
        int seconds = Integer.getInteger("fuzz.seconds", 300);
        String output = Forked.run(
                Forked.classPath(entry -> true),
                Duration.ofSeconds(seconds + 600L),
                "-Xmx512m",
                "-Dfuzz.target=" + target,
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTargets.class.getName(),
                "--instrumentation_includes=dev.avrohttp.internal.**:org.apache.avro.Schema**",
                "--reproducer_path=target/fuzz",
                "-artifact_prefix=" + corpus + "-",
                "-max_total_time=" + seconds,
                "-timeout=10",
                corpus.toString());
        assertThat(output).containsPattern("Done \\d+ runs");
        System.out.println(target + ": " + output.substring(output.lastIndexOf("Done ")));
    }
}
