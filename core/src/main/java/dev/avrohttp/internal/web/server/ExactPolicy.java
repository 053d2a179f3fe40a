package dev.avrohttp.internal.web.server;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyMetadata;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.service.annotation.HttpExchange;

/** Decides when a server answers in the exact form, takes a request in it, and invites further ones. */
public record ExactPolicy(AvroHttpContext context, ServerExchange exchange) {
    /** The request attribute that holds the {@link ReceivedExactBody} of a request. */
    public static final String CONTENT = ReceivedExactBody.class.getName();

    /**
     * Returns the answer to send in place of the JSON that Spring has chosen, or null to go on with that.
     *
     * @param json the converter or the encoder that would write it
     * @param obstacle what the web stack knows to keep this answer JSON, if anything
     */
    public @Nullable EncodedBody answer(
            Object value,
            Type declared,
            @Nullable Object json,
            @Nullable MediaType selected,
            Supplier<@Nullable JsonReason> obstacle,
            HttpHeaders response,
            MemoryAccount account) {
        Offer offer = Offer.of(exchange.requestHeaders());
        if (!mayAnswer(selected, offer)) {
            return null;
        }
        ExactFraming exact = context.exact();
        RouteReport.Row row = exchange.row(context, false);
        try {
            JsonReason reason = isExcluded()
                    ? JsonReason.EXCLUDED
                    : describesItsJson(response)
                            ? JsonReason.VALIDATOR
                            : json == null || !ExactFraming.isSpringsJson(json.getClass())
                                    ? JsonReason.CONVERTER
                                    : obstacle.get();
            if (reason != null) {
                throw reason.exception();
            }
            Object owner = exchange.handler() instanceof HandlerMethod method ? method.getMethod() : null;
            ExactWriter.Written written = exact.requireGain(
                    exact.jackson()
                            .write(
                                    json,
                                    value,
                                    declared,
                                    owner,
                                    offer.text(),
                                    exact.limits().within(offer.limits()),
                                    account),
                    offer.ids().size());
            ContentCoding coding = context.compresses(Side.SERVER)
                    ? context.codings().acceptedBy(exchange.requestHeaders())
                    : ContentCoding.IDENTITY;
            EncodedBody encoded = exact.encode(
                    written, !offer.ids().contains(written.datum().schema().id()), Side.SERVER, coding, row, account);
            // JSON needs no such line: a cache may give it to any caller.
            new AnswerPolicy(context, exchange)
                    .vary(
                            response,
                            context.compresses(Side.SERVER) ? Offer.HEADER + ", Accept-Encoding" : Offer.HEADER);
            return encoded;
        } catch (JsonReason.StaysJson | Fault staysJson) {
            row.stayedJson(staysJson instanceof JsonReason.StaysJson known ? known.reason() : JsonReason.PAST_LIMIT);
            return null;
        }
    }

    /** Whether the caller has offered the exact form for this answer. If not, the answer is counted as JSON. */
    public boolean mayAnswer(@Nullable MediaType selected) {
        return mayAnswer(selected, Offer.of(exchange.requestHeaders()));
    }

    private boolean mayAnswer(@Nullable MediaType selected, Offer offer) {
        // An error is read by other code than a good answer is, and often as text.
        boolean eligible = exchange.status() / 100 == 2
                && !exchange.method().equals("HEAD")
                && ExactHeaders.standsInFor(selected)
                && (context.exact().isAutomatic() || offer.json());
        if (eligible && !offer.answer()) {
            exchange.row(context, false).stayedJson(JsonReason.NOT_OFFERED);
        }
        return eligible && offer.answer();
    }

    /** A cache that revalidates could take one form for the other, and a length or a coding would be wrong. */
    private boolean describesItsJson(HttpHeaders response) {
        for (String name : List.of(
                HttpHeaders.ETAG,
                HttpHeaders.LAST_MODIFIED,
                HttpHeaders.CONTENT_LENGTH,
                HttpHeaders.CONTENT_ENCODING)) {
            if (response.getFirst(name) != null
                    || !exchange.responseHeader(name).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private boolean isExcluded() {
        if (!context.exact().hasExclusions()) {
            return false;
        }
        String host = exchange.requestHeaders().getFirst(HttpHeaders.HOST);
        return context.exact().isExcluded(host == null ? null : host.replaceFirst(":\\d+$", ""), exchange.path());
    }

    /** Takes the framing off a request in the exact form. It throws a {@link Fault}, for {@link #refusal}. */
    public ReceivedExactBody receive(Bytes wire, MemoryAccount account) {
        if (isExcluded()) {
            throw Fault.stating(Reason.UNSUPPORTED, "This route is excluded from automatic mode.");
        }
        HttpHeaders request = exchange.requestHeaders();
        ReceivedExactBody content = context.exact()
                .decode(request, wire, Side.SERVER, context.types().catalog()::find, RouteReport.Row.NONE, account);
        String codings = context.codings().betterThan(content.coding(), request, false);
        if (codings != null) {
            exchange.setResponseHeader(HttpHeaders.ACCEPT_ENCODING, codings);
        }
        return content;
    }

    /** Without automatic mode, only a handler whose body is a marked class takes the exact form. Throws a {@link Fault} for any other. */
    public void requireTakenBy(@Nullable Object handler) {
        boolean marked = handler instanceof HandlerMethod method
                && Stream.of(method.getMethodParameters())
                        .filter(ExactPolicy::isBody)
                        .anyMatch(body -> context.exact()
                                .chooses(BodyTypeResolver.unwrap(ResolvableType.forMethodParameter(body))));
        if (!marked && !context.exact().isAutomatic()) {
            throw Fault.stating(Reason.UNSUPPORTED, "Automatic mode is off here.");
        }
    }

    public static boolean isBody(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestBody.class)
                || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
    }

    /** Whatever is wrong with a request in the exact form, unless its data is, the same request as JSON may still be served. */
    public AvroRequestException refusal(Fault fault) {
        if (fault.getReason() == Reason.UNKNOWN_SCHEMA) {
            context.listener().handshake(Side.SERVER, true);
            return new AvroRequestException(
                    fault.hint("Send the data as a container.").wanting(ExactHeaders.SCHEMA));
        }
        context.listener()
                .failed(
                        new BodyMetadata(Side.SERVER, true, Format.EXACT, ContentCoding.IDENTITY, BodyMetadata.GENERIC),
                        fault);
        return new AvroRequestException(
                fault.getReason() == Reason.MALFORMED
                        ? fault
                        : fault.hint("Send the body as JSON.")
                                .because(Reason.UNSUPPORTED)
                                .wanting(ExactHeaders.JSON));
    }

    /** Says that a request in the exact form has reached its handler, after which no client sends it again. */
    public void markRead() {
        if (exchange.responseHeader(ExactHeaders.REQUEST).isEmpty()) {
            exchange.setResponseHeader(ExactHeaders.REQUEST, ExactHeaders.READ);
        }
    }

    /** Whether a request or an answer can have anything to do with the exact form, or with the report on it. */
    public boolean isConcerned() {
        return exchange.requestHeaders().getFirst(Offer.HEADER) != null
                || (context.exact().isAutomatic() && context.report().isEnabled());
    }

    /**
     * Decides whether to invite the exact form, as a request's body is about to be read as JSON.
     *
     * @param content the body, if it has come in that form. It then has to turn out quicker.
     * @param obstacle why Jackson alone does not read it, if that is so
     */
    public void considerInviting(
            ResolvableType type,
            @Nullable ReceivedExactBody content,
            @Nullable JsonReason obstacle,
            BooleanSupplier committed) {
        RouteReport.Row row = exchange.row(context, true);
        boolean chosen = context.exact().chooses(type);
        JsonReason reason = obstacle != null
                ? obstacle
                : isExcluded()
                        ? JsonReason.EXCLUDED
                        : chosen && Offer.of(exchange.requestHeaders()).request() ? null : JsonReason.NOT_OFFERED;
        Consumer<Boolean> invite = gained -> {
            if (gained && reason == null && !committed.getAsBoolean()) {
                exchange.setResponseHeader(ExactHeaders.REQUEST, ExactHeaders.INVITED);
            }
        };
        if (content != null) {
            content.countIn(row);
            content.onUse(invite);
        } else if (chosen) {
            row.stayedJson(reason == null ? JsonReason.SENT_JSON : reason);
            invite.accept(true);
        }
    }

    /**
     * Sets up the reader of a request. Where the client's library has chosen Avro's own rules for a marked class, it is asked for the
     * exact form, unless the handler takes no JSON. A functional endpoint does not show what it takes.
     */
    public BodyReader prepare(BodyReader body, BodyType target) {
        HttpHeaders request = exchange.requestHeaders();
        return body.onRoute(
                exchange.row(context, true),
                target instanceof BodyType.Marked
                        && Format.of(Format.contentType(request)) == Format.AVRO
                        && Offer.of(request).request()
                        && takesJson());
    }

    private boolean takesJson() {
        if (!(exchange.handler() instanceof HandlerMethod method)) {
            return false;
        }
        List<String> consumes = Stream.of(
                        method.getMethodAnnotation(RequestMapping.class),
                        AnnotatedElementUtils.findMergedAnnotation(method.getBeanType(), RequestMapping.class))
                .filter(mapping -> mapping != null && mapping.consumes().length > 0)
                .findFirst()
                .map(mapping -> List.of(mapping.consumes()))
                .orElse(List.of());
        HttpExchange declared = method.getMethodAnnotation(HttpExchange.class);
        return (consumes.isEmpty() || consumes.stream().anyMatch(type -> !type.contains("avro")))
                && (declared == null || !declared.contentType().contains("avro"));
    }
}
