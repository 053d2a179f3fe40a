package dev.avrohttp.internal.codec.schema;

import dev.avrohttp.internal.codec.support.ClassPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Bridges the versions of Avro's own library that an application may have pinned. */
public final class AvroLibrary {
    private static final int[] OLDEST = {1, 11, 4};
    private static final Pattern VERSION = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\.(\\d{1,4})");

    private static final boolean HAS_NAME_VALIDATOR = ClassPath.has("org.apache.avro.NameValidator");

    private AvroLibrary() {}

    /** Refuses an Avro that is too old. One whose version cannot be found is given the benefit of the doubt. */
    public static void requireSupported() {
        // In a shaded jar the manifest is the application's, but this file is still Avro's.
        try (InputStream in = Schema.class.getResourceAsStream("/META-INF/maven/org.apache.avro/avro/pom.properties")) {
            if (in != null) {
                Properties properties = new Properties();
                properties.load(in);
                requireSupported(properties.getProperty("version"));
            }
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    static void requireSupported(@Nullable String version) {
        Matcher parts = VERSION.matcher(String.valueOf(version));
        if (parts.lookingAt()) {
            int[] found = {
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3))
            };
            if (Arrays.compare(found, OLDEST) < 0) {
                throw new IllegalStateException("Avro HTTP needs Apache Avro 1.11.4 or later, but the class path has "
                        + version + ". Raise the version of org.apache.avro:avro in your build.");
            }
        }
    }

    /** A parser that takes any name and any default, as Avro's own reader of containers does. */
    public static Schema.Parser lenientParser() {
        try {
            Schema.Parser parser;
            if (HAS_NAME_VALIDATOR) {
                parser = Since112.lenientParser();
            } else {
                parser = new Schema.Parser();
                Schema.Parser.class.getMethod("setValidate", boolean.class).invoke(parser, false);
            }
            return parser.setValidateDefaults(false);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("This version of Avro has no parser that leaves names unchecked.", ex);
        }
    }

    /** Loaded only where its types exist. */
    private static final class Since112 {
        static Schema.Parser lenientParser() {
            return new Schema.Parser(NameValidator.NO_VALIDATION);
        }
    }
}
