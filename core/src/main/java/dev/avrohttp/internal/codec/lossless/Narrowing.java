package dev.avrohttp.internal.codec.lossless;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Fault;
import java.math.BigDecimal;
import java.util.List;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;

/** Resolution in reverse: puts a value that the application set into the writer's type, exactly or not at all. */
final class Narrowing {

    private Narrowing() {}

    /** Returns the writer's type for a value that has no original. */
    @SuppressWarnings("ReferenceEquality")
    static Binding branch(Binding writtenAs, Binding reader, @Nullable Object value) {
        List<Binding> branches = writtenAs instanceof UnionBinding union ? union.branches() : List.of(writtenAs);
        List<Binding> candidates = branches.stream()
                .filter(branch -> Matching.matches(branch.schema(), reader))
                .toList();
        if (candidates.isEmpty()) {
            throw misfit(writtenAs, value == null ? "null" : "a value of " + reader.describe());
        }
        return candidates.stream()
                .filter(branch ->
                        branch.schema().getFullName().equals(reader.schema().getFullName()))
                .findFirst()
                .orElse(candidates.get(0));
    }

    static @Nullable Object convert(Binding writer, Binding reader, @Nullable Object value) {
        if (writer instanceof EnumBinding symbols) {
            String symbol = ((EnumBinding) reader).symbol(value);
            if (!symbols.schema().hasEnumSymbol(symbol)) {
                throw symbols.unknown(symbol);
            }
            return symbols.values().get(symbols.schema().getEnumOrdinal(symbol));
        }
        ScalarBinding to = (ScalarBinding) writer;
        ScalarBinding from = (ScalarBinding) reader;
        if (to.type() == Type.NULL) {
            return null;
        }
        Object raw = from.toRaw(value);
        if (from.logical() != null && to.logical() != null && !from.logical().sameAs(to.logical())) {
            return to.converter().wrap(to.logical().toRawExactly(from.logical().toJava(raw)));
        }
        return to.converter().wrap(from.type() == to.type() ? raw : narrow(raw, to));
    }

    private static Object narrow(Object raw, ScalarBinding to) {
        if (raw instanceof String text) {
            return TextChecks.requireWhole(text).getBytes(UTF_8);
        }
        if (raw instanceof byte[] bytes) {
            if (TextChecks.firstInvalid(bytes, 0, bytes.length) >= 0) {
                throw misfit(to, "bytes that are not UTF-8");
            }
            return new String(bytes, UTF_8);
        }
        Number wide = (Number) raw;
        Number narrow = switch (to.type()) {
            case INT -> (Number) wide.intValue();
            case LONG -> (Number) wide.longValue();
            default -> (Number) wide.floatValue();
        };
        boolean finite = Double.isFinite(wide.doubleValue()) && Double.isFinite(narrow.doubleValue());
        boolean exact = finite
                ? exactly(wide).compareTo(exactly(narrow)) == 0
                : Double.compare(wide.doubleValue(), narrow.doubleValue()) == 0;
        if (!exact) {
            throw misfit(to, wide.toString());
        }
        return narrow;
    }

    private static BigDecimal exactly(Number number) {
        return number instanceof Long whole ? BigDecimal.valueOf(whole) : new BigDecimal(number.doubleValue());
    }

    private static Fault misfit(Binding writer, String found) {
        return Fault.incompatible("a value that fits the writer's " + writer.describe(), found);
    }
}
