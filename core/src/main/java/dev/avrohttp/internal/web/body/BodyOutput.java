package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The bytes of one body as they are encoded. They end as a whole {@link EncodedBody}, or have left in pieces. */
final class BodyOutput {
    private final BodyWriter writer;
    private final BodyWriter.@Nullable Pieces pieces;
    private @Nullable BinaryOutput out;
    private String label = "";
    private @Nullable String datumId;
    private long wireSize;

    BodyOutput(BodyWriter writer, BodyWriter.@Nullable Pieces pieces) {
        this.writer = writer;
        this.pieces = pieces;
    }

    BinaryOutput start(String contentType, @Nullable String datum, int sizeHint) {
        label = contentType;
        datumId = datum;
        Limits limits = writer.context().limits();
        out = pieces == null ? new BinaryOutput(sizeHint, limits) : new PieceOutput(sizeHint, limits, this::open);
        return out;
    }

    private OutputStream open() throws IOException {
        EncodedBody head = new EncodedBody(Bytes.of(new byte[0]), label, writer.coding(), datumId);
        OutputStream wire = Objects.requireNonNull(pieces).begin(headers -> {
            head.describe(headers);
            headers.remove(HttpHeaders.CONTENT_LENGTH);
        });
        OutputStream counted = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value});
            }

            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                wire.write(bytes, from, length);
                wireSize += length;
            }
        };
        BodyCompression compression = writer.coding().compression;
        return compression == null ? counted : compression.compressing(counted);
    }

    /** See {@link PieceOutput#requireNoFailure}. */
    void requireNoFailure() {
        if (out instanceof PieceOutput large) {
            large.requireNoFailure();
        }
    }

    /** Returns the body, or null if it has left in pieces. */
    @Nullable
    EncodedBody finish() {
        if (out instanceof PieceOutput large && large.hasBegun()) {
            large.finish();
            return null;
        }
        EncodedBody whole = writer.compress(Objects.requireNonNull(out).bytes(), label);
        wireSize = whole.bytes().length();
        return datumId == null ? whole : whole.standingFor(datumId);
    }

    long wireSize() {
        return wireSize;
    }
}
