package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.container.RecordSpliterator;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Pulls the records of a body out of a stream that blocks. */
public final class BlockingStreamReader {
    private BlockingStreamReader() {}

    /**
     * Checks the headers and the body's schema at once, and the records as they are taken. It never closes {@code in}.
     * {@code release} runs when the body ends or fails, and when the stream is closed.
     */
    public static Stream<Object> stream(
            BodyReader body, InputStream in, Function<Fault, RuntimeException> translation, Runnable release)
            throws IOException {
        byte[] spare = new byte[8192];
        StreamingBodyReader reader = open(body, in, spare, release);
        Runnable close = () -> {
            reader.close();
            release.run();
        };
        RecordSpliterator records = new RecordSpliterator(() -> {
            if (reader.isClosed()) {
                throw new IllegalStateException("The stream of records was closed before its end");
            }
            try {
                Object record = reader.poll();
                while (record == null && !reader.hasEnded()) {
                    reader.fill(in, spare);
                    record = reader.poll();
                }
                if (record == null) {
                    close.run();
                }
                return record;
            } catch (Fault fault) {
                close.run();
                throw translation.apply(fault);
            }
        });
        return StreamSupport.stream(records, false).onClose(close);
    }

    private static StreamingBodyReader open(BodyReader body, InputStream in, byte[] spare, Runnable release)
            throws IOException {
        StreamingBodyReader reader = null;
        try {
            body.checkOrDrain(in);
            reader = new StreamingBodyReader(body);
            while (!reader.open()) {
                reader.fill(in, spare);
            }
            return reader;
        } catch (IOException | RuntimeException ex) {
            if (reader != null) {
                reader.discard();
            }
            release.run();
            throw ex;
        }
    }
}
