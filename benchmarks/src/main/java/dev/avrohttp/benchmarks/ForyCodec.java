package dev.avrohttp.benchmarks;

import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.fory.Fory;
import org.apache.fory.config.CompatibleMode;
import org.apache.fory.config.Language;
import org.apache.fory.memory.MemoryBuffer;

/** Apache Fory at its best: one thread's instance, generated code, registered classes, no reference tracking, reused buffers. */
final class ForyCodec implements Codec {

    private final Fory fory;
    private final MemoryBuffer out = MemoryBuffer.newHeapBuffer(1 << 20);
    private final MemoryBuffer in = MemoryBuffer.newHeapBuffer(0);
    private final Class<?> type;

    /** With {@code evolving}, each message describes its classes, so that the two sides may differ. */
    ForyCodec(Class<?> type, boolean evolving) {
        org.apache.fory.logging.LoggerFactory.disableLogging();
        this.type = type;
        this.fory = Fory.builder()
                .withLanguage(Language.JAVA)
                .withRefTracking(false)
                .withCodegen(true)
                .withAsyncCompilation(false)
                .withNumberCompressed(false)
                .withStringCompressed(false)
                .withCompatibleMode(evolving ? CompatibleMode.COMPATIBLE : CompatibleMode.SCHEMA_CONSISTENT)
                .build();
        Class<?> family = Objects.requireNonNullElse(type.getEnclosingClass(), type);
        Stream.concat(Stream.of(family.getClasses()), Stream.of(type))
                .distinct()
                .filter(one -> !one.isInterface())
                .sorted(Comparator.comparing(Class::getName))
                .forEach(fory::register);
    }

    /** The same, but each result is an array of its own, as that of {@code AvroAdapter.encode} is. */
    Codec returningArrays() {
        return new Starter.Calls(value -> Bytes.of(encode(value).toArray()), this::decode);
    }

    @Override
    public Bytes encode(Object value) {
        out.writerIndex(0);
        fory.serialize(out, value);
        return new Bytes(out.getHeapMemory(), out.writerIndex());
    }

    @Override
    public Object decode(Bytes bytes) {
        in.pointTo(bytes.array(), 0, bytes.length());
        in.readerIndex(0);
        return fory.deserialize(in, type);
    }
}
