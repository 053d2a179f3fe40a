package dev.avrohttp.internal.web.body;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scan;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.SpringJacksonMappers;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;

/** A body that has arrived in the exact form. Any reader can have it as JSON. One that Jackson would serve gets its value directly. */
public final class ReceivedExactBody {
    /** Data up to this size is no more than Tomcat's own buffers, and is simply kept. */
    private static final int SMALL = 16 << 10;

    private final AvroHttpContext context;
    private final Side side;
    private final ContentCoding coding;
    private final int wireSize;
    private final MemoryAccount account;

    /** Once its value has been read, it is kept only while the heap has room, for whoever still asks for the length of the JSON. */
    private volatile Supplier<@Nullable ExactDatum> datum;

    private volatile RouteReport.Row row;
    private volatile Use use = Use.NONE;
    private volatile long jsonSize = -1;
    private volatile long objects;
    private volatile int largestObject;

    /** What has been charged for the objects that Jackson would make of the JSON. */
    private volatile long estimate;

    /** Why compiled code had to stop. Jackson would need as much memory, and would not stop. */
    private volatile @Nullable Fault refusal;

    private volatile boolean gained;
    private volatile Consumer<Boolean> onUse = quicker -> {};

    private volatile ReaderCheck readers = ReaderCheck.NONE;

    /** Who has said that it reads the body. Its JSON then goes to that reader too. */
    private volatile @Nullable FieldReader claimant;

    private enum Use {
        NONE,
        AS_VALUE,
        AS_JSON
    }

    ReceivedExactBody(
            AvroHttpContext context,
            ExactDatum datum,
            Side side,
            ContentCoding coding,
            int wireSize,
            RouteReport.Row row,
            MemoryAccount account) {
        this.row = row;
        this.context = context;
        this.datum = () -> datum;
        this.side = side;
        this.coding = coding;
        this.wireSize = wireSize;
        this.account = account;
    }

    /** Only until its value has been read. */
    public ExactDatum datum() {
        return Objects.requireNonNull(datum.get());
    }

    public ContentCoding coding() {
        return coding;
    }

    /** For a request, whose route is found only after its body. */
    public void countIn(RouteReport.Row route) {
        row = route;
    }

    /** Is told, once the body is read, whether that was quicker than JSON would have been. */
    public void onUse(Consumer<Boolean> listener) {
        onUse = listener;
    }

    public void checkReadersWith(ReaderCheck check) {
        readers = check;
    }

    /** Says that a converter or a decoder is about to read the body as a type, in whichever way. {@link #check} reports a refusal. */
    @SuppressWarnings("ReferenceEquality")
    public void claim(Object codec, Type type, @Nullable Class<?> contextClass) {
        if (readers == ReaderCheck.NONE || claimant != null || use != Use.NONE) {
            return;
        }
        try {
            FieldReader reader = context.exact().jackson().fieldsOf(codec, type, contextClass);
            readers.beforeRead(reader, datum().schema().known());
            claimant = reader;
        } catch (JsonReason.StaysJson | Fault notForThisReader) {
            // Without a claim, it reads the JSON as anybody else would.
        }
    }

    /** Says that whoever has claimed the body, and nobody else, has looked at it. */
    public void confirmClaim() {
        FieldReader reader = claimant;
        if (reader != null) {
            readers.afterRead(reader, datum().schema().known());
        }
    }

    /** Refuses data that is not whole or is past a limit, and charges what Jackson will make of its JSON. */
    public void check() {
        Fault refused = refusal;
        if (refused != null) {
            throw refused;
        }
        if (claimant == null && side == Side.CLIENT) {
            readers.beforeRead(null, datum().schema().known());
        }
        if (jsonSize < 0) {
            Scan scan = datum().scan(context.limits());
            objects = scan.objects();
            jsonSize = scan.jsonSize();
        }
        long needed = ExactMapper.JSON_FOOTPRINT * jsonSize + largestObject * objects;
        if (needed > estimate) {
            forObjects().charge(needed - estimate);
            estimate = needed;
        }
    }

    /** What a client hands to its caller is the caller's. */
    private MemoryAccount forObjects() {
        return side == Side.SERVER ? account : MemoryAccount.NONE;
    }

    /** The same, where nothing else bounds what Jackson reads. A few bytes must not do what only a large JSON body could. */
    public void checkSmall() {
        check();
        if (jsonSize > ExactMapper.MAX_UNMEASURED) {
            throw Fault.stating(Reason.TOO_LARGE, "The body is too large to be turned into JSON for its reader.");
        }
    }

    /** Whether its JSON is past the application's own limit, which is negative for none. */
    public boolean isJsonLargerThan(int limit) {
        return limit >= 0 && (jsonSize < 0 || jsonSize > limit) && datum().isJsonLargerThan(limit, context.limits());
    }

    /**
     * Returns the value that a converter or a decoder would make of the JSON, or null if that has to be found out by giving it the JSON.
     * So it is if anything has read the JSON already, since that may have passed on another.
     */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object read(Object codec, Type type, @Nullable Class<?> contextClass) {
        if (use != Use.NONE || !SpringJsonCodecs.contains(codec.getClass())) {
            return null;
        }
        claim(codec, type, contextClass);
        if (claimant == null && readers != ReaderCheck.NONE) {
            return null;
        }
        long start = System.nanoTime();
        SpringJacksonMappers jackson = context.exact().jackson();
        ExactDatum data = datum();
        if (data.bytes().length() > ExactMapper.MAX_UNMEASURED) {
            account.beforeSlowWork();
        }
        forObjects().withdraw(estimate);
        estimate = 0;
        SpringJacksonMappers.Read read;
        try {
            largestObject = jackson.largestObject(codec, type, contextClass);
            read = jackson.read(codec, data, type, contextClass, context.limits(), forObjects());
        } catch (JsonReason.StaysJson leftToJackson) {
            if (leftToJackson.reason() != JsonReason.POSITION) {
                confirmClaim();
            }
            return null;
        } catch (Fault noMemory) {
            refusal = noMemory;
            return null;
        }
        row.note(
                read.leaves() == 0
                        ? null
                        : "Jackson reads " + read.leaves()
                                + " of its values from JSON text, since their two types differ or have code of their own");
        confirmClaim();
        used(Use.AS_VALUE, read.gains(), read.name(), System.nanoTime() - start);
        if (data.bytes().length() > SMALL) {
            datum = new SoftReference<>(data)::get;
            account.release(data.bytes().array().length);
        }
        return read.value();
    }

    /** The class in which Jackson's converter resolves the variables of a type. */
    public static @Nullable Class<?> contextOf(ResolvableType type, @Nullable Map<String, Object> hints) {
        return type.getSource() instanceof MethodParameter parameter
                ? parameter.getContainingClass()
                : hints == null ? null : (Class<?>) hints.get("contextClass");
    }

    public boolean wasReadAsValue() {
        return use == Use.AS_VALUE;
    }

    /** Whether it has been read, and more quickly than its JSON would have been. */
    public boolean hasGained() {
        return gained;
    }

    private void used(Use how, boolean quicker, String name, long nanos) {
        if (use == Use.NONE) {
            use = how;
            gained = quicker;
            onUse.accept(gained);
            context.completed(
                    row,
                    new BodyMetadata(side, side == Side.SERVER, Format.EXACT, coding, name),
                    datum(),
                    wireSize,
                    nanos);
        }
    }

    /** Returns the JSON, or throws the fault that {@link #check} would. */
    public InputStream json() {
        check();
        row.note("its reader takes all of it as JSON, which gains nothing");
        used(Use.AS_JSON, false, BodyMetadata.GENERIC, 0);
        return datum().json();
    }

    /** Returns the length of the JSON, which it makes for that, or -1 if the data is gone. */
    public long jsonLength() {
        if (use != Use.AS_VALUE) {
            check();
        }
        ExactDatum held = datum.get();
        return held == null ? -1 : held.json().skip(Long.MAX_VALUE);
    }

    /** The headers that an answer would have had as JSON. */
    public static HttpHeaders asJson(HttpHeaders wire) {
        HttpHeaders headers = new HttpHeaders();
        wire.forEach((name, lines) -> {
            if (name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)) {
                headers.set(name, ExactHeaders.jsonLabel(lines.get(0)));
            } else if (!ExactHeaders.isFraming(name)) {
                ExactHeaders.addUnlessHop(name, lines, headers);
            }
        });
        return headers;
    }
}
