package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.web.client.ResponseRestorer;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import java.util.Arrays;
import java.util.Optional;
import org.springframework.core.io.buffer.DataBuffer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A response's body without the content coding that the handshake asked for. */
final class DecompressedBody {
    private DecompressedBody() {}

    static Flux<byte[]> of(Flux<DataBuffer> buffers, ResponseRestorer restorer) {
        return ReactiveBodies.withStart(
                buffers,
                Decompressor.START_SIZE,
                (start, all) -> Flux.using(
                        () -> Optional.ofNullable(restorer.coding().decompressor(start)),
                        found -> found.map(decompressor -> decompressed(all, decompressor))
                                .orElse(all),
                        found -> found.ifPresent(Decompressor::close)));
    }

    private static Flux<byte[]> decompressed(Flux<byte[]> wire, Decompressor decompressor) {
        Flux<byte[]> ready = Mono.fromCallable(() -> {
                    byte[] piece = new byte[8192];
                    return Arrays.copyOf(piece, decompressor.read(piece, 0, piece.length));
                })
                .repeat()
                .takeWhile(piece -> piece.length > 0);
        return wire.concatMap(
                        bytes -> {
                            decompressor.add(bytes, 0, bytes.length);
                            return ready;
                        },
                        0)
                .concatWith(Mono.fromCallable(() -> {
                    decompressor.requireEnd();
                    return null;
                }));
    }
}
