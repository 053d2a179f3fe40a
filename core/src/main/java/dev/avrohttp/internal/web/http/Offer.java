package dev.avrohttp.internal.web.http;

import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/**
 * What a client can do with the exact form, and which fields it reads, as the words of one request header.
 *
 * @param request it would send its bodies in that form, if it were invited
 * @param json the Avro types in its Accept are the library's choice, and it would rather have JSON's meaning
 * @param answer it reads an answer in that form
 * @param text it may read that answer as text, so the JSON has to be the same byte for byte
 * @param ids the schemas that it has
 * @param limits its limits, where they are below the defaults
 * @param learns it would send a mask, once it had a schema
 * @param masks the text of a mask for each of some schema ids, in any form of Avro
 */
public record Offer(
        boolean request,
        boolean json,
        boolean answer,
        boolean text,
        List<String> ids,
        Limits limits,
        boolean learns,
        Map<String, String> masks) {
    public static final String HEADER = "Avro-Offer";
    public static final Offer NONE = new Offer(false, false, false, false, List.of(), Limits.DEFAULT, false, Map.of());

    private static final Pattern LIMITS = Pattern.compile("limits=(\\d{1,9})/(\\d{1,9})/(\\d{1,9})/(\\d{1,9})");
    private static final int ID_LENGTH = 24;
    private static final String FIELDS = "fields=";
    private static final int MASK_START = FIELDS.length() + ID_LENGTH + 1;

    /** The body of any other answer is likely to be read by other code than the caller's class, such as a status handler. */
    public static boolean allowsProjection(int status) {
        return status == HttpStatus.OK.value() || status == HttpStatus.CREATED.value();
    }

    public static Offer of(HttpHeaders headers) {
        return parse(headers.getFirst(HEADER));
    }

    /** Words that it does not know are passed over. */
    public static Offer parse(@Nullable String header) {
        if (header == null) {
            return NONE;
        }
        List<String> words = List.of(header.split(" "));
        List<String> ids = new ArrayList<>(2);
        Limits limits = Limits.DEFAULT;
        Map<String, String> masks = new HashMap<>(2);
        for (String word : words) {
            Matcher bounds = word.startsWith("limits=") ? LIMITS.matcher(word) : null;
            if (bounds != null && bounds.matches()) {
                limits = limits.within(new Limits(
                        Integer.parseInt(bounds.group(1)),
                        Integer.parseInt(bounds.group(2)),
                        Integer.parseInt(bounds.group(3)),
                        Integer.parseInt(bounds.group(4))));
            } else if (word.startsWith(FIELDS)) {
                if (word.indexOf('.') == MASK_START - 1) {
                    masks.put(word.substring(FIELDS.length(), MASK_START - 1), word.substring(MASK_START));
                }
            } else if (word.length() == ID_LENGTH) {
                ids.add(word);
            }
        }
        return new Offer(
                words.contains("request"),
                words.contains("json"),
                !ids.isEmpty() || words.contains("answer"),
                words.contains("text"),
                ids,
                limits,
                words.contains("fields"),
                masks);
    }

    /** Sets the header, or removes one that the caller has copied from another request. */
    public void writeTo(HttpHeaders headers) {
        String words = words();
        if (!words.isEmpty()) {
            headers.set(HEADER, words);
        } else if (headers.getFirst(HEADER) != null) {
            headers.remove(HEADER);
        }
    }

    /** How much longer the header is than one with a single schema id and nothing else, or will be once it has an id. */
    public int bytesBeyondOneId() {
        return words().length() - (ids.isEmpty() ? "answer".length() : ID_LENGTH);
    }

    private String words() {
        StringJoiner words = new StringJoiner(" ");
        if (request) {
            words.add("request");
        }
        if (json) {
            words.add("json");
        }
        if (answer) {
            words.add(ids.isEmpty() ? "answer" : String.join(" ", ids));
        }
        if (answer && text) {
            words.add("text");
        }
        if (answer && !limits.equals(Limits.DEFAULT)) {
            words.add("limits=" + limits.maxBodySize() + "/" + limits.maxItems() + "/" + limits.maxDepth() + "/"
                    + limits.maxSchemaSize());
        }
        if (answer && learns) {
            words.add("fields");
        }
        masks.forEach((id, mask) -> words.add(FIELDS + id + "." + mask));
        return words.toString();
    }

    /** Whether the client sends masks, and has none for this schema yet. */
    public boolean lacksMaskFor(String id) {
        return learns || (!masks.isEmpty() && !masks.containsKey(id));
    }

    /** Whether it says nothing of the exact form. */
    public boolean isEmpty() {
        return !request && !json && !answer;
    }
}
