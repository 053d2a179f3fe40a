package dev.avrohttp.internal.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.support.ResourceRegion;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.web.server.NotAcceptableStatusException;

/** Chooses how a server answers, starting from the type that the web stack selected. */
public final class Negotiation {
    private final HttpHeaders request;
    private final HttpHeaders response;
    private final List<MediaType> accepted;
    private final Collection<MediaType> produces;
    private final @Nullable MediaType preset;

    /** {@code produces} is what the handler declares, if anything. */
    public Negotiation(HttpHeaders request, HttpHeaders response, @Nullable Collection<MediaType> produces) {
        MediaType type = Format.contentType(response);
        this.request = request;
        this.response = response;
        this.accepted = Parameters.accepted(request);
        this.produces = produces == null ? List.of() : produces;
        this.preset = type != null && type.isConcrete() ? type : null;
    }

    /** Returns how to write records. An error is JSON wherever that is acceptable. */
    public BodyWriter forRecords(
            AvroHttpContext context, BodyType declared, @Nullable MediaType selected, boolean error) {
        MediaType type =
                Format.of(preset) == null && !(Format.isLines(preset) && declared.kind() == BodyType.Kind.STREAM)
                        ? choose(context, declared, selected)
                        : Objects.requireNonNull(preset);
        if (error
                && preset == null
                && Format.isAvro(type)
                && accepts(MediaType.APPLICATION_JSON)
                && usable(context, declared, MediaType.APPLICATION_JSON) != null) {
            type = MediaType.APPLICATION_JSON;
        }
        String known = null;
        for (MediaType candidate : accepted) {
            if (known == null && Format.of(candidate) == Format.AVRO) {
                known = Parameters.get(candidate, Parameters.KNOWN);
            }
        }
        return BodyWriter.of(context, Side.SERVER, declared, type, known, response, coding(context, type));
    }

    /** JSON keeps the entity tag that its handler gave it, so its bytes must not depend on the request. */
    private ContentCoding coding(AvroHttpContext context, MediaType type) {
        return context.compresses(Side.SERVER) && (Format.isAvro(type) || response.getFirst(HttpHeaders.ETAG) == null)
                ? context.codings().acceptedBy(request)
                : ContentCoding.IDENTITY;
    }

    private MediaType choose(AvroHttpContext context, BodyType declared, @Nullable MediaType selected) {
        // Without a declaration, only a setting such as a query parameter selects an Avro type that Accept does not
        // name.
        boolean asked =
                selected != null && (named(selected) != null || (Format.isAvro(selected) && produces.isEmpty()));
        MediaType first = asked && selected != null ? usable(context, declared, selected) : null;
        if (first != null) {
            return first;
        }
        List<MediaType> listed = accepted.stream()
                .filter(MediaType::isConcrete)
                .sorted(Comparator.comparingDouble(MediaType::getQualityValue).reversed())
                .toList();
        List<MediaType> candidates = new ArrayList<>(asked || selected == null ? listed : List.of());
        MediaType sent = Format.contentType(request);
        if (sent != null && Format.isAvro(sent)) {
            candidates.add(
                    Format.of(sent) == Format.AVRO
                            ? AvroMediaTypes.APPLICATION_AVRO
                            : AvroMediaTypes.APPLICATION_AVRO_JSON);
        }
        candidates.add(MediaType.APPLICATION_JSON);
        candidates.addAll(produces);
        candidates.addAll(listed);
        candidates.addAll(Format.MAIN_TYPES);
        accepted.stream()
                .filter(entry -> entry.getType().equals("avro"))
                .findAny()
                .ifPresent(entry -> candidates.addAll(Format.SERVER_TYPES));
        for (MediaType candidate : candidates) {
            MediaType type = accepts(candidate) ? usable(context, declared, candidate) : null;
            if (type != null) {
                return type;
            }
        }
        throw new NotAcceptableStatusException(Format.MAIN_TYPES);
    }

    /** Returns the type with the framing that either side gives it, or null if it cannot be written. */
    private @Nullable MediaType usable(AvroHttpContext context, BodyType declared, MediaType type) {

        MediaType produced = null;
        for (MediaType candidate : produces) {
            if (produced == null && candidate.includes(type)) {
                produced = candidate;
            }
        }
        if ((Format.of(type) == null && !(Format.isLines(type) && declared.kind() == BodyType.Kind.STREAM))
                || isRefused(type)
                || (produced == null && !produces.isEmpty())) {
            return null;
        }
        String name = Parameters.get(type, Parameters.FRAMING);
        name = name == null && produced != null ? Parameters.get(produced, Parameters.FRAMING) : name;
        if (name == null || Format.of(type) != Format.AVRO) {
            return type;
        }
        Framing framing = Framing.named(name);
        boolean fits = framing == Framing.CONTAINER
                || declared.kind() == BodyType.Kind.RECORD
                || (framing == Framing.SINGLE_OBJECT && declared.kind() == BodyType.Kind.LIST);
        return framing != null && fits && context.binary().supports(framing)
                ? Parameters.with(type, Parameters.FRAMING, framing.parameter())
                : null;
    }

    /** The most specific entry of Accept that includes a type gives it its quality. */
    private boolean isRefused(MediaType type) {
        int specificity = -1;
        double quality = 1;
        for (MediaType entry : accepted) {
            int rank = entry.isWildcardType() ? 0 : entry.isWildcardSubtype() ? 1 : 2;
            if (rank >= specificity && entry.includes(type)) {
                quality = rank > specificity ? entry.getQualityValue() : Math.max(quality, entry.getQualityValue());
                specificity = rank;
            }
        }
        return quality == 0;
    }

    /** The entry of Accept that names this type and gives it the highest quality. */
    private @Nullable MediaType named(MediaType type) {
        MediaType best = null;
        for (MediaType entry : accepted) {
            if (entry.equalsTypeAndSubtype(type)
                    && (best == null || entry.getQualityValue() > best.getQualityValue())) {
                best = entry;
            }
        }
        return best;
    }

    /** A type that Accept names with a framing is a candidate in that form only. */
    private boolean accepts(MediaType type) {
        return accepted.stream()
                .anyMatch(entry -> entry.getQualityValue() > 0
                        && entry.includes(type)
                        && (entry.getParameter(Parameters.FRAMING) == null
                                || Objects.equals(
                                        entry.getParameter(Parameters.FRAMING),
                                        type.getParameter(Parameters.FRAMING))));
    }

    /** Whether Accept puts an Avro type before JSON. This is for a stack that selects no type itself. */
    boolean prefersAvro() {
        List<MediaType> ranked = new ArrayList<>(accepted);
        ranked.sort(Comparator.comparingDouble(MediaType::getQualityValue)
                .thenComparing(MediaType::isConcrete)
                .reversed());
        return ranked.stream()
                .filter(type -> type.getQualityValue() > 0
                        && (Format.isAvro(type) || type.includes(MediaType.APPLICATION_JSON)))
                .findFirst()
                .filter(Format::isAvro)
                .isPresent();
    }

    /** Whether the handler leaves JSON open, and the caller accepts it. */
    boolean allowsJson() {
        return preset == null
                && accepts(MediaType.APPLICATION_JSON)
                && (produces.isEmpty()
                        || produces.stream().anyMatch(type -> type.includes(MediaType.APPLICATION_JSON)));
    }

    public boolean hasWeightedWildcard() {
        return accepted.stream().anyMatch(type -> !type.isConcrete() && type.getParameter("q") != null);
    }

    public boolean namesAvro() {
        return accepted.stream().anyMatch(Format::isAvro);
    }

    /**
     * Returns the label for a value that is no record but for which an Avro type was selected. Text and bytes keep it
     * where the handler gave it to them: they may be Avro that the application encoded itself.
     */
    MediaType forOther(Class<?> valueClass, MediaType selected, boolean isError) {
        boolean text = CharSequence.class.isAssignableFrom(valueClass);
        boolean raw = text
                || Stream.of(byte[].class, ByteBuffer.class, DataBuffer.class, Resource.class, ResourceRegion.class)
                        .anyMatch(type -> type.isAssignableFrom(valueClass));
        if (raw && (preset != null || (!isError && produces.stream().anyMatch(Format::isAvro)))) {
            return selected;
        }
        MediaType natural = text
                ? new MediaType(MediaType.TEXT_PLAIN, UTF_8)
                : raw
                        ? MediaType.APPLICATION_OCTET_STREAM
                        : ProblemDetail.class.isAssignableFrom(valueClass)
                                ? MediaType.APPLICATION_PROBLEM_JSON
                                : MediaType.APPLICATION_JSON;
        if (raw) {
            for (MediaType entry : accepted) {
                if (entry.isConcrete() && entry.getQualityValue() > 0 && !Format.isAvro(entry)) {
                    return entry.removeQualityValue();
                }
            }
        }
        if (isError || accepts(natural)) {
            return natural;
        }
        throw new NotAcceptableStatusException(List.of(natural));
    }
}
