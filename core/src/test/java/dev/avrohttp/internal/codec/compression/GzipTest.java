package dev.avrohttp.internal.codec.compression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's streams are the referee. */
class GzipTest {

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 32_767, 32_768, 32_769, 300_000})
    void dataOfAnySizeAndEntropyPassesBothWays(int size) {
        for (int symbols : new int[] {1, 16, 256}) {
            byte[] data = new byte[size];
            Random random = new Random(size);
            for (int i = 0; i < size; i++) {
                data[i] = (byte) random.nextInt(symbols);
            }
            assertThat(Stock.gunzip(BodyCompression.GZIP
                            .compress(Bytes.of(data), MemoryAccount.NONE)
                            .toArray()))
                    .isEqualTo(data);
            assertThat(BodyCompression.GZIP
                            .expand(Bytes.of(Stock.gzip(data)), Limits.DEFAULT, MemoryAccount.NONE)
                            .toArray())
                    .isEqualTo(data);
            Bytes block = Compression.DEFLATE.compress(Bytes.of(data));
            assertThat(Compression.DEFLATE
                            .expand(block.array(), 0, block.length(), size + 1, Limits.DEFAULT, MemoryAccount.NONE)
                            .toArray())
                    .isEqualTo(data);
            Wire.assertRefused(
                    () -> Compression.DEFLATE.expand(
                            block.array(), 0, block.length() - 1, size + 1, Limits.DEFAULT, MemoryAccount.NONE),
                    400,
                    "cut short");
        }
    }
}
