package dev.avrohttp.internal.web.server;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.EntityTags;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Vary;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.server.UnsupportedMediaTypeStatusException;

/** Decides how a server answers one request: in which format, with which headers for caches, and whether the caller may send again. */
public record AnswerPolicy(AvroHttpContext context, ServerExchange exchange) {

    /** Returns what a value is written as, or null if it is no Avro body. An advice may have replaced what the handler declared. */
    public static @Nullable BodyType bodyOf(AvroHttpContext context, ResolvableType type, Object value) {
        BodyType body = context.resolver().ofValue(type, value);
        if (body instanceof BodyType.Marked) {
            return body;
        }
        if (!BodyTypeResolver.holdsRecords(value)) {
            return null;
        }
        return body != null ? body : new BodyType.Generic(BodyType.Kind.LIST);
    }

    /**
     * Returns how to write a body, or null where another converter writes it.
     *
     * @param selected the type that the web stack has selected. A functional endpoint selects none.
     * @param view whether the handler has a Jackson view, which a schema cannot honour
     * @param response the headers as the converter sees them. In Spring 7.0, these may not have reached the exchange yet.
     * @param onlooker finds what could see the answer's bytes. It is asked only if the caller has sent a mask.
     */
    public @Nullable BodyWriter writerFor(
            @Nullable BodyType body,
            @Nullable MediaType selected,
            boolean view,
            HttpHeaders response,
            Function<ExactExchange, @Nullable Obstacle> onlooker) {
        vary(response);
        Negotiation negotiation = negotiation(response);
        // A caller asks for Avro with the class of a good answer in mind, and may read an error as text.
        if (body == null
                || (body instanceof BodyType.Marked
                        && (view
                                || exchange.isError()
                                || (exchange.offer().json() && negotiation.allowsJson())
                                || (selected == null
                                        ? !negotiation.prefersAvro()
                                        : Format.of(selected) == Format.JSON)))) {
            return null;
        }
        BodyWriter writer = negotiation
                .forRecords(context, body, selected, exchange.isError())
                .countedIn(exchange.row(context, false));
        String tag = writer.format() == Format.JSON || exchange.attribute(EntityTags.ATTRIBUTE) == null
                ? null
                : response.getFirst(HttpHeaders.ETAG);
        if (tag != null) {
            response.remove(HttpHeaders.ETAG);
            exchange.setResponseHeader(HttpHeaders.ETAG, new EntityTags(exchange.requestHeaders()).forAvro(tag));
        }
        return writer.takesProjection()
                ? writer.projectedBy(AnswerProjector.of(context, exchange, response, onlooker))
                : writer;
    }

    /** Returns the label of a value that another converter writes. With {@code insist}, it is too late for a 406. */
    public MediaType labelFor(Class<?> valueClass, MediaType selected, boolean insist, HttpHeaders response) {
        return Format.isAvro(selected)
                ? negotiation(response).forOther(valueClass, selected, insist || exchange.isError())
                : selected;
    }

    public Negotiation negotiation(HttpHeaders response) {
        return new Negotiation(exchange.requestHeaders(), response, exchange.produces());
    }

    /** Tells caches what the choice depends on. Even a type that the handler has set leaves the framing to the ids in Accept. */
    public void vary(HttpHeaders response) {
        vary(response, context.compresses(Side.SERVER) ? "Accept, Accept-Encoding" : "Accept");
    }

    void vary(HttpHeaders response, String names) {
        String line = names;
        if (response.getFirst(HttpHeaders.VARY) != null
                || !exchange.responseHeader(HttpHeaders.VARY).isEmpty()) {
            line = Vary.merge(Stream.of(
                            exchange.responseHeader(HttpHeaders.VARY),
                            response.getOrEmpty(HttpHeaders.VARY),
                            List.of(line))
                    .flatMap(Collection::stream));
            response.remove(HttpHeaders.VARY);
        }
        exchange.setResponseHeader(HttpHeaders.VARY, line);
    }

    /** Returns a request header's value as the handler should see it. See {@link EntityTags}. */
    public String forHandler(EntityTags tags, String name, String value) {
        return EntityTags.isCondition(name)
                ? tags.forHandler(name, value, HandlerResult.of(context, exchange.handler()) != HandlerResult.OTHER)
                : value;
    }

    /**
     * Gives a 304 the tag and the {@code Vary} of its 200. A cache replaces its stored headers with those of the 304, and keeps
     * any that the 304 lacks. Doing this again changes nothing.
     */
    public void completeNotModified(EntityTags tags) {
        if (exchange.status() != HttpStatus.NOT_MODIFIED.value()) {
            return;
        }
        String tag = exchange.responseHeader(HttpHeaders.ETAG).stream()
                .findFirst()
                .map(tags::forNotModified)
                .orElse(null);
        if (tag != null) {
            exchange.setResponseHeader(HttpHeaders.ETAG, tag);
        }
        HandlerResult result = HandlerResult.of(context, exchange.handler());
        if (tag != null
                || result == HandlerResult.RECORDS
                || (result == HandlerResult.UNKNOWN
                        && !exchange.responseHeader(HttpHeaders.VARY).isEmpty())) {
            vary(new HttpHeaders());
        }
    }

    /**
     * For a response to a request whose Avro body has been read. A 415 is then the handler's own, so it must not ask for a container,
     * another coding or JSON.
     */
    public void completeRefusal() {
        if (exchange.status() == HttpStatus.UNSUPPORTED_MEDIA_TYPE.value()) {
            exchange.setResponseHeader(HttpHeaders.ACCEPT, AvroMediaTypes.APPLICATION_AVRO_VALUE);
            exchange.setResponseHeader(HttpHeaders.ACCEPT_ENCODING, null);
        }
    }

    /** Returns the fault to answer with once the handler has run. Only a safe request may be invited to come again. */
    public Fault afterHandler(Fault fault) {
        return exchange.method().equals("GET") || exchange.method().equals("HEAD") ? fault : fault.afterHandler();
    }

    /** Refuses Avro for a parameter with a Jackson view, which a schema cannot honour. */
    public static void requireNoView(BodyType target, boolean view, HttpHeaders request) {
        if (view && target instanceof BodyType.Marked) {
            throw new UnsupportedMediaTypeStatusException(
                    Format.contentType(request), List.of(MediaType.APPLICATION_JSON));
        }
    }
}
