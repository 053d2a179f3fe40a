package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** A short way to write schemas, JSON and bytes in tests. Single quotes stand for double ones. */
public final class Notation {
    private static final Pattern FIELD = Pattern.compile("(\\w+)(?:<(\\w+))?(!)?:(.+?)(?:=(.+))?");
    private static final Pattern DECIMAL = Pattern.compile("decimal\\((\\d+),(\\d+)\\)");

    private Notation() {}

    /** The record R. A field is {@code name:type} or {@code name:type=default}; {@code name<old} has an alias, and {@code name!} is sensitive. */
    public static String r(String... fields) {
        return named("R", fields);
    }

    public static String named(String name, String... fields) {
        return Stream.of(fields)
                .map(Notation::field)
                .collect(Collectors.joining(",", "{'type':'record','name':'" + name + "','fields':[", "]}"));
    }

    private static String field(String text) {
        Matcher field = FIELD.matcher(text);
        assertThat(field.matches()).as(text).isTrue();
        String fallback = field.group(5) == null && field.group(4).endsWith("?") ? "null" : field.group(5);
        return "{'name':'" + field.group(1) + "','type':" + type(field.group(4))
                + (fallback == null ? "" : ",'default':" + fallback)
                + (field.group(2) == null ? "" : ",'aliases':['" + field.group(2) + "']")
                + (field.group(3) == null ? "" : ",'sensitive':true") + "}";
    }

    /** {@code T?} is optional, {@code T[]} an array and {@code T{}} a map. A logical type goes by its name. */
    public static String type(String text) {
        if (text.endsWith("?")) {
            return "['null'," + type(text.substring(0, text.length() - 1)) + "]";
        }
        if (text.endsWith("[]") || text.endsWith("{}")) {
            return (text.endsWith("[]") ? "{'type':'array','items':" : "{'type':'map','values':")
                    + type(text.substring(0, text.length() - 2)) + "}";
        }
        Matcher decimal = DECIMAL.matcher(text);
        if (decimal.matches()) {
            return "{'type':'bytes','logicalType':'decimal','precision':" + decimal.group(1) + ",'scale':"
                    + decimal.group(2) + "}";
        }
        String underlying = switch (text) {
            case "date", "time-millis" -> "int";
            case "uuid" -> "string";
            case "big-decimal" -> "bytes";
            default -> text.matches("(local-)?time[a-z-]+") ? "long" : null;
        };
        if (underlying != null) {
            return "{'type':'" + underlying + "','logicalType':'" + text + "'}";
        }
        return text.matches("[\\w.]+") ? "'" + text + "'" : text;
    }

    public static String json(String text) {
        return text.replace('\'', '"');
    }

    public static Schema schema(String text) {
        return new Schema.Parser().parse(json(text));
    }

    /** Puts a record, and the types that it defines, in a namespace. */
    public static Schema schema(String text, String namespace) {
        return schema("{'namespace':'" + namespace + "'," + text.substring(1));
    }

    public static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    public static byte[] utf8(String text) {
        return json(text).getBytes(UTF_8);
    }

    public static byte[] concat(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
