package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.http.Format;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.Decoder;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.MimeType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Decodes a body that is at hand, as {@code WebClientResponseException.getResponseBodyAs} asks a reader's decoder to. */
public final class WholeBodyDecoder implements Decoder<Object> {
    private final AvroHttpContext context;
    private final ReactiveBodyReader reading;

    public WholeBodyDecoder(AvroHttpContext context) {
        this.context = context;
        this.reading = new ReactiveBodyReader(context);
    }

    @Override
    public List<MimeType> getDecodableMimeTypes() {
        return List.copyOf(Format.MAIN_TYPES);
    }

    @Override
    public boolean canDecode(ResolvableType type, @Nullable MimeType mimeType) {
        MediaType mediaType = mimeType == null ? null : MediaType.asMediaType(mimeType);
        // Jackson's decoder keeps the JSON of a marked class.
        BodyType body = context.resolver().readable(type);
        return body != null
                && (BodyTypeResolver.isRecords(body) || Format.isAvro(mediaType))
                && body.kind() != BodyType.Kind.STREAM
                && (mediaType == null
                        || Format.of(mediaType) != null
                        || (Format.isLines(mediaType) && body.kind() == BodyType.Kind.RECORD));
    }

    @Override
    public Flux<Object> decode(
            Publisher<DataBuffer> input,
            ResolvableType type,
            @Nullable MimeType mimeType,
            @Nullable Map<String, Object> hints) {
        return decodeToMono(input, type, mimeType, hints).flux();
    }

    @Override
    public Mono<Object> decodeToMono(
            Publisher<DataBuffer> input,
            ResolvableType type,
            @Nullable MimeType mimeType,
            @Nullable Map<String, Object> hints) {
        return DataBufferUtils.join(input, context.types().limits().maxBodySize())
                .mapNotNull(buffer -> decode(buffer, type, mimeType, hints));
    }

    /** Spring does not always pass the media type. Then only a body that shows its own format is read. */
    @Override
    public @Nullable Object decode(
            DataBuffer buffer, ResolvableType type, @Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
        byte[] body = new byte[buffer.readableByteCount()];
        buffer.read(body);
        DataBufferUtils.release(buffer);
        if (mimeType != null) {
            return read(type, mimeType.toString(), body);
        }
        if (BinaryFormat.looksLikeContainer(Bytes.of(body))) {
            return read(type, "application/avro;framing=container", body);
        }
        Set<@Nullable Object> readings = new HashSet<>();
        for (String json : List.of(MediaType.APPLICATION_JSON_VALUE, AvroMediaTypes.APPLICATION_AVRO_JSON_VALUE)) {
            try {
                readings.add(read(type, json, body));
            } catch (DecodingException notThisForm) {
                // The other may fit.
            }
        }
        if (readings.size() != 1) {
            throw new DecodingException(
                    "The body does not show which format and schema it is in. Set the client up with AvroHttpSetup.webClient.");
        }
        return readings.iterator().next();
    }

    private @Nullable Object read(ResolvableType type, String contentType, byte[] body) {
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        return reading.whole(type, headers, SchemaMemory.NONE, body);
    }
}
