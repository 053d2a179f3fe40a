package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.server.reactive.DelegateWriters;
import dev.avrohttp.internal.web.server.reactive.ExactMessageReader;
import dev.avrohttp.internal.web.server.reactive.ExactMessageWriter;
import dev.avrohttp.internal.web.server.reactive.HandshakeFilter;
import dev.avrohttp.internal.web.server.reactive.NonRecordMessageWriter;
import org.springframework.http.codec.CodecConfigurer;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.client.WebClient;

/** The part of {@link AvroHttpSetup} that needs WebFlux, in a class that loads only when it is used. */
final class ReactiveSetup {
    private ReactiveSetup() {}

    static WebClient.Builder webClient(WebClient.Builder builder, AvroCodec codec) {
        builder.codecs(codecs -> codecs(codecs, codec));
        return HandshakeFilter.install(builder, Handshake.of(codec));
    }

    static void codecs(CodecConfigurer codecs, AvroCodec codec) {
        if (codecs.getReaders().stream().noneMatch(AvroHttpMessageReader.class::isInstance)) {
            codecs.customCodecs().register(new AvroHttpMessageReader(codec));
            codecs.customCodecs().register(new ExactMessageReader(AvroHttpContext.of(codec), codecs::getReaders));
        }
        if (codecs.getWriters().stream().noneMatch(AvroHttpMessageWriter.class::isInstance)) {
            DelegateWriters others = new DelegateWriters(codecs::getWriters, AvroHttpMessageWriter.class);
            Side side = codecs instanceof ServerCodecConfigurer ? Side.SERVER : Side.CLIENT;
            AvroHttpMessageWriter writer = new AvroHttpMessageWriter(AvroHttpContext.of(codec), others, side);
            if (side == Side.SERVER) {
                NonRecordMessageWriter.register(codecs, writer, AvroHttpContext.of(codec), others);
            }
            codecs.customCodecs().register(writer);
            codecs.customCodecs().register(new ExactMessageWriter(AvroHttpContext.of(codec), others));
        }
    }
}
