package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;

/** A decimal in bytes, or in a fixed type of {@code size} bytes. It is never rounded. */
public record DecimalLogical(int precision, int scale, int size) implements Logical {

    /** Arithmetic on a number takes more than linear time, and a peer's schema may claim any precision. */
    public static final int MAX_DIGITS = 1000;

    static final int MAX_BYTES = MAX_DIGITS / 2;

    @Override
    public Class<?> javaType() {
        return BigDecimal.class;
    }

    @Override
    public Object toJava(Object raw) {
        byte[] bytes = (byte[]) raw;
        return read(bytes, 0, bytes.length);
    }

    public BigDecimal read(byte[] bytes, int from, int length) {
        BigDecimal value = fromBytes(bytes, from, length, scale);
        if (value.precision() > Math.min(precision, MAX_DIGITS)) {
            throw misfit(value.precision() + " digits");
        }
        return value;
    }

    static BigDecimal fromBytes(byte[] bytes, int from, int length, int scale) {
        if (length == 0 || length > MAX_BYTES) {
            throw Fault.malformed("a decimal of 1 to " + MAX_BYTES + " bytes", length + " bytes");
        }
        if (length > Long.BYTES) {
            return new BigDecimal(new BigInteger(bytes, from, length), scale);
        }
        long unscaled = bytes[from];
        for (int i = 1; i < length; i++) {
            unscaled = unscaled << 8 | (bytes[from + i] & 0xFF);
        }
        return BigDecimal.valueOf(unscaled, scale);
    }

    @Override
    public Object toRaw(Object value) {
        BigDecimal decimal = rescale((BigDecimal) value);
        byte[] bytes = decimal.unscaledValue().toByteArray();
        if (size == 0 || size == bytes.length) {
            return bytes;
        }
        if (size > MAX_BYTES || size < bytes.length) {
            throw misfit("one that does not fit " + size + " bytes");
        }
        byte[] padded = new byte[size];
        Arrays.fill(padded, 0, size - bytes.length, (byte) (decimal.signum() < 0 ? -1 : 0));
        System.arraycopy(bytes, 0, padded, size - bytes.length, bytes.length);
        return padded;
    }

    /** Whether a value fits as it is, and its digits fit a long. */
    public boolean isSmall(BigDecimal value) {
        return value.scale() == scale && value.precision() <= Math.min(precision, 18);
    }

    private BigDecimal rescale(BigDecimal value) {
        if (value.signum() == 0) {
            return BigDecimal.ZERO;
        }
        // The digits are counted first: rescaling 1e999999999 would take minutes.
        long digits = (long) value.precision() - value.scale() + scale;
        if (digits > 0 && digits <= Math.min(precision, MAX_DIGITS)) {
            if (value.scale() <= scale || value.stripTrailingZeros().scale() <= scale) {
                return value.setScale(scale, RoundingMode.UNNECESSARY);
            }
        }
        throw misfit(Excerpt.of(value.toString(), 40));
    }

    @Override
    public boolean fitsIn(Logical other) {
        return other instanceof BigDecimalLogical
                || (other instanceof DecimalLogical wider
                        && wider.scale >= scale
                        && wider.precision - wider.scale >= precision - scale);
    }

    private Fault misfit(String found) {
        return Fault.malformed("a number that fits decimal(" + precision + "," + scale + ") exactly", found);
    }
}
