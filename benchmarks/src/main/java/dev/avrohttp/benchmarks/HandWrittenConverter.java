package dev.avrohttp.benchmarks;

import dev.avrohttp.bench.Order;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.specific.SpecificRecordBase;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;

/** The most that any converter can gain over HTTP: hand-written code with no checks, no schema ids and no meters. */
final class HandWrittenConverter extends AbstractHttpMessageConverter<SpecificRecordBase> {
    /** An echo is no larger than its request. */
    private final AtomicInteger largest = new AtomicInteger();

    HandWrittenConverter() {
        super(new MediaType("application", "avro"));
    }

    @Override
    protected boolean supports(Class<?> type) {
        return SpecificRecordBase.class.isAssignableFrom(type);
    }

    @Override
    protected SpecificRecordBase readInternal(Class<? extends SpecificRecordBase> type, HttpInputMessage message)
            throws IOException {
        byte[] body = new byte[(int) message.getHeaders().getContentLength()];
        message.getBody().readNBytes(body, 0, body.length);
        if (body.length > largest.get()) {
            largest.accumulateAndGet(body.length, Math::max);
        }
        return type.cast(new HandWritten(type == Order.class, 0).decode(Bytes.of(body)));
    }

    @Override
    protected void writeInternal(SpecificRecordBase record, HttpOutputMessage message) throws IOException {
        Bytes body = new HandWritten(record instanceof Order, largest.get()).encode(record);
        message.getHeaders().setContentLength(body.length());
        message.getBody().write(body.array(), 0, body.length());
    }
}
