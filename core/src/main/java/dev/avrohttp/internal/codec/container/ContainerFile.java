package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Reads a container from a file or another stream that blocks. */
public final class ContainerFile {
    private ContainerFile() {}

    /** Closing the result closes {@code in}. */
    public static Stream<Object> read(BinaryFormat binary, BodyType item, InputStream in) {
        InputBuffer input = new InputBuffer(MemoryAccount.NONE);
        RecordStreamDecoder decoder = binary.containerDecoder(input, item.as(BodyType.Kind.STREAM), SchemaMemory.NONE);
        Supplier<@Nullable Object> next = () -> {
            try {
                Object record = decoder.poll();
                while (record == null && !input.isClosed()) {
                    input.fill(in, Integer.MAX_VALUE);
                    record = decoder.poll();
                }
                return record;
            } catch (Fault fault) {
                throw fault.withStackTrace();
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        };
        return StreamSupport.stream(new RecordSpliterator(next), false).onClose(() -> {
            try {
                in.close();
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        });
    }
}
