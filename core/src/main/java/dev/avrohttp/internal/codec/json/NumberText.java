package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.DecimalLogical;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses numbers from their text, exactly. Each method returns null for a text that is not such a number. */
final class NumberText {

    private static final int MAX_LENGTH = DecimalLogical.MAX_DIGITS + 100;

    /** Narrower than what the JDK parses: no hexadecimal, no type suffix, no digits of other scripts. */
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?+(?:\\d++(?:\\.\\d*+)?+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

    private NumberText() {}

    private static boolean isNumber(String text) {
        return text.length() <= MAX_LENGTH && NUMBER.matcher(text).matches();
    }

    static @Nullable BigDecimal decimal(String text, boolean quoted) {
        String number = text.strip();
        try {
            return (quoted ? isNumber(number) : number.length() <= MAX_LENGTH) ? new BigDecimal(number) : null;
        } catch (NumberFormatException ex) {
            return null;
        }
    }

    static @Nullable Object whole(String text, boolean isInt) {
        BigDecimal number = decimal(text, text.chars().anyMatch(unit -> unit > 0x7F));
        if (number == null || (number.signum() != 0 && (long) number.precision() - number.scale() > 19)) {
            return null;
        }
        try {
            return isInt ? (Object) number.intValueExact() : (Object) number.longValueExact();
        } catch (ArithmeticException ex) {
            return null;
        }
    }

    static @Nullable Object floating(String text, boolean isFloat) {
        String number = text.strip();
        boolean named = number.equals("NaN")
                || number.equals("Infinity")
                || number.equals("-Infinity")
                || number.equals("+Infinity");
        if (!named && !isNumber(number)) {
            return null;
        }
        Number value = isFloat ? (Number) Float.parseFloat(number) : (Number) Double.parseDouble(number);
        return named || Double.isFinite(value.doubleValue()) ? value : null;
    }
}
