package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import java.util.function.Function;

/** The starter's codec with its default limits and all its checks. */
final class Starter {

    final AvroCodec codec;

    Starter() {
        this(AvroCodec.create());
    }

    Starter(AvroCodec codec) {
        this.codec = codec;
    }

    /** A codec that throws no checked exception. */
    record Calls(Function<Object, Bytes> encoder, Function<Bytes, Object> decoder) implements Codec {

        @Override
        public Bytes encode(Object value) {
            return encoder.apply(value);
        }

        @Override
        public Object decode(Bytes bytes) {
            return decoder.apply(bytes);
        }
    }

    private record Binary(AvroAdapter<Object> adapter) implements Codec {

        @Override
        public Bytes encode(Object value) {
            return Bytes.of(adapter.encode(value));
        }

        @Override
        public Object decode(Bytes bytes) {
            return adapter.decode(bytes.array());
        }
    }

    @SuppressWarnings("unchecked")
    AvroAdapter<Object> adapter(Class<?> type) {
        return (AvroAdapter<Object>) codec.adapter(type);
    }

    Codec binary(Class<?> type) {
        return new Binary(adapter(type));
    }
}
