package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.reactive.HandshakeFilter;
import dev.avrohttp.internal.web.reactive.NonRecordMessageWriter;
import dev.avrohttp.internal.web.reactive.OtherWriters;
import org.springframework.http.codec.CodecConfigurer;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.client.WebClient;

/** The part of {@link AvroHttpSetup} that needs WebFlux, in a class that loads only when it is used. */
final class ReactiveSetup {
    private ReactiveSetup() {}

    static WebClient.Builder webClient(WebClient.Builder builder, AvroCodec codec) {
        HandshakeFilter.install(builder, Protocol.of(codec));
        return builder.codecs(codecs -> codecs(codecs, codec));
    }

    static void codecs(CodecConfigurer codecs, AvroCodec codec) {
        if (codecs.getReaders().stream().noneMatch(AvroHttpMessageReader.class::isInstance)) {
            codecs.customCodecs().register(new AvroHttpMessageReader(codec));
        }
        if (codecs.getWriters().stream().noneMatch(AvroHttpMessageWriter.class::isInstance)) {
            OtherWriters others = new OtherWriters(codecs::getWriters, AvroHttpMessageWriter.class);
            AvroHttpMessageWriter writer = new AvroHttpMessageWriter(Protocol.of(codec), others);
            if (codecs instanceof ServerCodecConfigurer) {
                NonRecordMessageWriter.register(codecs, writer, Protocol.of(codec), others);
            }
            codecs.customCodecs().register(writer);
        }
    }
}
