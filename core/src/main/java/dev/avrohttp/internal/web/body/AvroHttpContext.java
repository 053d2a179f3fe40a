package dev.avrohttp.internal.web.body;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.projection.ProjectionCache;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ContentCodings;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** The parts that every converter, reader and writer of one codec shares. */
public final class AvroHttpContext {
    private final DefaultAvroCodec codec;

    /** Finding out whether zstd works loads its native library, which an application without Avro bodies never needs. */
    private final Supplier<ContentCodings> codings;

    private final BodyTypeResolver resolver;
    private final BodyLog log;
    private final RouteReport report;
    private final ExactFraming exact = new ExactFraming(this);
    private final ProjectionCache projections;
    private volatile boolean asksForProjection;
    private volatile AutomaticMode automatic = AutomaticMode.OFF;
    private volatile BodyListener listener;
    private volatile long gzipsJsonFrom = -1;

    private AvroHttpContext(DefaultAvroCodec codec) {
        this.codec = codec;
        this.codings = new Lazy<>(() -> new ContentCodings(codec.dictionaries()));

        JsonPreview preview = new JsonPreview(codec.types(), codec.json());
        this.log = new BodyLog(preview, codec.types().catalog());
        this.report = new RouteReport(preview);
        this.listener = log;
        this.projections = new ProjectionCache(codec.types().limits(), System::nanoTime);
        this.resolver = new BodyTypeResolver(codec.types().marked());
    }

    public static AvroHttpContext of(AvroCodec codec) {
        return DefaultAvroCodec.of(codec).attachment(AvroHttpContext.class, AvroHttpContext::new);
    }

    public synchronized void addListener(BodyListener added) {
        listener = BodyListener.both(listener, added);
    }

    public void configureLog(int maxLength, List<String> maskedProperties) {
        log.configure(maxLength, maskedProperties);
    }

    public RouteReport report() {
        return report;
    }

    /** Tells the listeners, and a route's row, of a body. */
    void completed(RouteReport.Row row, BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
        listener.completed(metadata, value, size, nanos);
        row.completed(metadata, value, size, nanos);
    }

    /** Notes that the web server gzips JSON from a size on. Avro responses are then compressed though the codec's own switch is off. */
    public void setGzipsJsonFrom(long size) {
        gzipsJsonFrom = size;
    }

    /** Negative for never. */
    long gzipsJsonFrom() {
        return gzipsJsonFrom;
    }

    /** The size from which a side's bodies are written compressed; negative for never. */
    long compressFrom(Side side) {
        return side == Side.SERVER && codec.compressFrom() < 0 ? gzipsJsonFrom : codec.compressFrom();
    }

    public boolean compresses(Side side) {
        return compressFrom(side) >= 0;
    }

    public RecordTypeCache types() {
        return codec.types();
    }

    public ExactFraming exact() {
        return exact;
    }

    /** Compresses a body where that pays. */
    EncodedBody compress(
            Bytes body, String label, long from, ContentCoding coding, boolean always, MemoryAccount account) {
        if (coding.compression != null
                && (always || body.length() >= (coding.hasDictionary() ? coding.headerSize() : from))) {
            Bytes compressed = coding.compression.compress(body, account);
            if (always || compressed.length() + coding.headerSize() < body.length()) {
                return new EncodedBody(compressed, label, coding, null);
            }
        }
        return new EncodedBody(body, label, ContentCoding.IDENTITY, null);
    }

    public BodyTypeResolver resolver() {
        return resolver;
    }

    public AutomaticMode automatic() {
        return automatic;
    }

    public void setAutomatic(AutomaticMode settings) {
        automatic = settings;
    }

    /** Whether this service's clients tell a server which fields they read. Its own answers are projected in either case. */
    public boolean asksForProjection() {
        return asksForProjection;
    }

    public void setAsksForProjection(boolean enabled) {
        asksForProjection = enabled;
    }

    public ProjectionCache projections() {
        return projections;
    }

    /** Whether this service asks for the exact form for a type: any in automatic mode, and otherwise a marked one. */
    public boolean choosesExactForm(ResolvableType type) {
        return automatic.isEnabled() || resolver.isMarked(type);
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

    public Limits limits() {
        return codec.types().limits();
    }

    public BodyListener listener() {
        return listener;
    }

    public ContentCodings codings() {
        return codings.get();
    }
}
