package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** A decimal that carries its own scale: within its bytes, the unscaled value as Avro bytes and then the scale as an int. */
public record BigDecimalLogical() implements Logical {

    @Override
    public Class<?> javaType() {
        return BigDecimal.class;
    }

    @Override
    public Object toJava(Object raw) {
        byte[] bytes = (byte[]) raw;
        try {
            BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, null);
            int length = decoder.readInt();
            if (length >= 0 && length < bytes.length) {
                byte[] unscaled = new byte[length];
                decoder.readFixed(unscaled);
                BigDecimal value = DecimalLogical.fromBytes(unscaled, 0, length, decoder.readInt());
                if (decoder.isEnd()) {
                    return bounded(value);
                }
            }
        } catch (IOException ex) {
            throw Fault.malformed("a big-decimal", "one that is cut short");
        }
        throw Fault.malformed("a big-decimal", "a length that does not fit its bytes");
    }

    @Override
    public Object toRaw(Object value) {
        BigDecimal decimal = bounded((BigDecimal) value);
        byte[] unscaled = decimal.unscaledValue().toByteArray();
        byte[] bytes = new byte[unscaled.length + 10];
        int length = BinaryData.encodeInt(unscaled.length, bytes, 0);
        System.arraycopy(unscaled, 0, bytes, length, unscaled.length);
        length += unscaled.length;
        length += BinaryData.encodeInt(decimal.scale(), bytes, length);
        return Arrays.copyOf(bytes, length);
    }

    private static BigDecimal bounded(BigDecimal value) {
        if (value.precision() > DecimalLogical.MAX_DIGITS) {
            throw Fault.malformed(
                    "a decimal of at most " + DecimalLogical.MAX_DIGITS + " digits", value.precision() + " digits");
        }
        return value;
    }
}
