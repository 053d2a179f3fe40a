package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.reactive.ExactRequestWriter;
import dev.avrohttp.internal.web.client.reactive.ExactResponseReader;
import dev.avrohttp.internal.web.client.reactive.HandshakeFilter;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.server.reactive.ExactRequestReader;
import dev.avrohttp.internal.web.server.reactive.ExactResponseWriter;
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
        AvroHttpContext context = AvroHttpContext.of(codec);
        boolean server = codecs instanceof ServerCodecConfigurer;
        CodecConfigurer.CustomCodecs custom = codecs.customCodecs();
        if (codecs.getReaders().stream().noneMatch(AvroHttpMessageReader.class::isInstance)) {
            custom.register(new AvroHttpMessageReader(codec));
            custom.register(
                    server
                            ? new ExactRequestReader(context, codecs::getReaders)
                            : new ExactResponseReader(context, codecs::getReaders));
        }
        if (codecs.getWriters().stream().noneMatch(AvroHttpMessageWriter.class::isInstance)) {
            DelegateWriters others = new DelegateWriters(codecs::getWriters, AvroHttpMessageWriter.class);
            AvroHttpMessageWriter writer =
                    new AvroHttpMessageWriter(context, others, server ? Side.SERVER : Side.CLIENT);
            if (server) {
                NonRecordMessageWriter.register(codecs, writer, context, others);
            }
            custom.register(writer);
            custom.register(
                    server ? new ExactResponseWriter(context, others) : new ExactRequestWriter(context, others));
        }
    }
}
