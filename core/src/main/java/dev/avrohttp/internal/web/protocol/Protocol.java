package dev.avrohttp.internal.web.protocol;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.MemoryBudget;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** What the rules of the protocol keep for one codec. Every converter, reader and writer of that codec shares it. */
public final class Protocol {
    private final DefaultAvroCodec codec;
    private final ContentCodings codings;
    private final RouteCache routes;
    private final OrdinaryBodyResolver ordinary;
    private final BodyLog log;
    private volatile BodyListener listener;
    private volatile long compressResponsesFrom;

    private Protocol(DefaultAvroCodec codec) {
        this.codec = codec;
        this.codings = new ContentCodings(codec.dictionaries());
        this.routes = new RouteCache(codec.types().limits());
        this.log = new BodyLog(new JsonPreview(codec.types(), codec.json()));
        this.listener = log;
        this.ordinary = new OrdinaryBodyResolver(codec.types().ordinary());
        this.compressResponsesFrom = codec.compressFrom();
    }

    public static Protocol of(AvroCodec codec) {
        return DefaultAvroCodec.of(codec).attachment(Protocol.class, Protocol::new);
    }

    public synchronized void addListener(BodyListener added) {
        listener = BodyListener.both(listener, added);
    }

    public void setMaxLogLength(int bytes) {
        log.setMaxLength(bytes);
    }

    /** Compresses responses though the codec's own switch is off, as the web server does for other types. */
    public void compressResponses(long from) {
        compressResponsesFrom = codec.compressFrom() < 0 ? from : codec.compressFrom();
    }

    /** The size from which a side's bodies are written compressed; negative for never. */
    long compressFrom(Side side) {
        return side == Side.SERVER ? compressResponsesFrom : codec.compressFrom();
    }

    boolean compresses(Side side) {
        return compressFrom(side) >= 0;
    }

    public RecordTypeCache types() {
        return codec.types();
    }

    public OrdinaryBodyResolver ordinary() {
        return ordinary;
    }

    /** Returns what a type is read as, whether its class is generated, generic or ordinary; null if it is no Avro body. */
    public @Nullable BodyType readable(ResolvableType type) {
        BodyType records = BodyTypeResolver.readable(type);
        return records == null ? ordinary.declared(type) : records;
    }

    public BinaryFormat binary() {
        return codec.binary();
    }

    public JsonFormat json() {
        return codec.json();
    }

    public MemoryBudget budget() {
        return codec.budget();
    }

    Limits limits() {
        return codec.types().limits();
    }

    BodyListener listener() {
        return listener;
    }

    ContentCodings codings() {
        return codings;
    }

    RouteCache routes() {
        return routes;
    }
}
