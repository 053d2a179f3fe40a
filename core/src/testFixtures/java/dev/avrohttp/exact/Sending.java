package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import java.util.Arrays;
import java.util.Map;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/**
 * What a sender has made of one value: a datum, JSON text or a failure. Like the web stacks, it gives Jackson what the writer hands back, or else
 * the value.
 *
 * @param calls how often each getter has run that calls {@link Parts#called}
 */
public record Sending(
        ExactWriter.Written written,
        String text,
        RuntimeException thrown,
        JsonReason.StaysJson staysJson,
        Map<String, Integer> calls) {

    public static Sending byJackson(ExactMapper sender, Object value, JavaType declared) {
        Parts.takeCalls();
        return asJson(sender, value, declared, null);
    }

    public static Sending exact(ExactMapper sender, Object value, JavaType declared) {
        return exact(sender, value, declared, WriteConditions.DEFAULT);
    }

    public static Sending exact(ExactMapper sender, Object value, JavaType declared, WriteConditions conditions) {
        Parts.takeCalls();
        try {
            ExactWriter.Written written = sender.writer(
                            Arrays.asList(value.getClass(), declared), value.getClass(), () -> declared)
                    .write(value, conditions);
            return new Sending(written, Trip.json(written.datum()), null, null, Parts.takeCalls());
        } catch (JsonReason.StaysJson staysJson) {
            return staysJson.written() == null
                    ? asJson(sender, value, declared, staysJson)
                    : asJson(sender, staysJson.written(), null, staysJson);
        }
    }

    private static Sending asJson(ExactMapper sender, Object value, JavaType declared, JsonReason.StaysJson why) {
        try {
            byte[] json = sender.mapper().writerFor(declared).writeValueAsBytes(value);
            return new Sending(null, new String(json, UTF_8), null, why, Parts.takeCalls());
        } catch (RuntimeException ex) {
            return new Sending(null, null, ex, why, Parts.takeCalls());
        }
    }

    public JsonReason reason() {
        return staysJson == null ? null : staysJson.reason();
    }

    String failure() {
        return thrown == null ? "" : "fails with " + thrown.getClass().getName();
    }

    String readBy(ExactMapper receiver, JavaType type) {
        return thrown != null ? failure() : Trip.outcome(() -> receiver.mapper().readValue(text.getBytes(UTF_8), type));
    }

    /** A serializer may write a name and no value, and a key may hold half a surrogate pair. */
    boolean isUnreadable() {
        try {
            return text != null && JsonMapper.shared().readTree(text.getBytes(UTF_8)) == null;
        } catch (StreamReadException malformed) {
            return true;
        } catch (StreamConstraintsException tooLarge) {
            return false;
        }
    }

    boolean learns() {
        return written != null && written.hasNewClass();
    }

    /** The path at which the self-check has just found a difference, if it has. */
    String mismatch() {
        return staysJson == null || staysJson.written() == null ? null : staysJson.path();
    }

    boolean hadSingleUse() {
        return calls.containsKey(Parts.SINGLE_USE);
    }

    /** Where writing fails, an any-getter may have run that Jackson has not come to. */
    boolean callsAtMost(int times, Sending referee) {
        return calls.entrySet().stream()
                .allMatch(getter -> getter.getValue()
                        <= times * referee.calls.getOrDefault(getter.getKey(), 0) + (thrown == null ? 0 : 1));
    }
}
