package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Fault;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.UUID;

/** The values with no parts that the exact form has a type for. Each has one Java class and one JSON text. */
public enum Scalar implements Shape {
    BOOLEAN(5) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeBoolean((Boolean) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readBoolean();
        }
    },
    INT(11) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeInt(((Number) value).intValue());
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readInt();
        }
    },
    LONG(20) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeLong((Long) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readLong();
        }
    },
    FLOAT(16) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeFloat((Float) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readFloat();
        }
    },
    DOUBLE(25) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeDouble((Double) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readDouble();
        }
    },
    STRING(2) {
        @Override
        public boolean holds(Object value) {
            return TextChecks.isLatin1((String) value) || TextChecks.isWhole((String) value);
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeString((String) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readString();
        }
    },
    BYTES(6) {
        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeBytes((byte[]) value);
        }

        @Override
        public Object read(BinaryInput in) {
            return in.readFixed(in.readLength());
        }
    },
    UUID(38) {
        @Override
        public void write(BinaryOutput out, Object value) {
            java.util.UUID id = (java.util.UUID) value;
            out.write(ByteBuffer.allocate(16)
                    .putLong(id.getMostSignificantBits())
                    .putLong(id.getLeastSignificantBits())
                    .array());
        }

        @Override
        public Object read(BinaryInput in) {
            ByteBuffer bits = ByteBuffer.wrap(in.array(), in.take(16), 16);
            return new java.util.UUID(bits.getLong(), bits.getLong());
        }
    },
    DECIMAL(30) {
        @Override
        public boolean holds(Object value) {
            BigDecimal number = (BigDecimal) value;
            return number.precision() <= 18 && number.scale() >= -MAX_SCALE && number.scale() <= MAX_SCALE;
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            BigDecimal number = (BigDecimal) value;
            out.writeLong(number.scaleByPowerOfTen(number.scale()).longValue());
            out.writeInt(number.scale());
        }

        @Override
        public Object read(BinaryInput in) {
            return BigDecimal.valueOf(in.readLong(), (int) within(in.readInt(), -MAX_SCALE, MAX_SCALE, "a scale"));
        }
    },
    DATE(12) {
        @Override
        public boolean holds(Object value) {
            return isUsualYear(((LocalDate) value).getYear());
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            out.writeLong(((LocalDate) value).toEpochDay());
        }

        @Override
        public Object read(BinaryInput in) {
            return LocalDate.ofEpochDay(within(in.readInt(), FIRST_SECOND / DAY, LAST_SECOND / DAY, "a day"));
        }
    },
    INSTANT(32) {
        @Override
        public boolean holds(Object value) {
            long second = ((Instant) value).getEpochSecond();
            return second >= FIRST_SECOND && second <= LAST_SECOND;
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            Instant time = (Instant) value;
            out.writeLong(time.getEpochSecond() * 1000 + time.getNano() / MILLION);
            out.writeInt(time.getNano() % MILLION);
        }

        @Override
        public Object read(BinaryInput in) {
            long millis = within(in.readLong(), FIRST_SECOND * 1000, LAST_SECOND * 1000 + 999, "milliseconds");
            long nanos = within(in.readInt(), 0, MILLION - 1, "nanoseconds");
            return Instant.ofEpochSecond(
                    Math.floorDiv(millis, 1000), Math.floorMod(millis, 1000) * (long) MILLION + nanos);
        }
    },
    LOCAL_DATE_TIME(31) {
        @Override
        public boolean holds(Object value) {
            return isUsualYear(((LocalDateTime) value).getYear());
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            INSTANT.write(out, ((LocalDateTime) value).toInstant(ZoneOffset.UTC));
        }

        @Override
        public Object read(BinaryInput in) {
            Instant time = (Instant) INSTANT.read(in);
            return LocalDateTime.ofEpochSecond(time.getEpochSecond(), time.getNano(), ZoneOffset.UTC);
        }
    },
    OFFSET_DATE_TIME(39) {
        @Override
        public boolean holds(Object value) {
            OffsetDateTime time = (OffsetDateTime) value;
            return time.getYear() > 1
                    && time.getYear() < 9999
                    && time.getOffset().getTotalSeconds() % 60 == 0;
        }

        @Override
        public void write(BinaryOutput out, Object value) {
            OffsetDateTime time = (OffsetDateTime) value;
            INSTANT.write(out, time.toInstant());
            out.writeInt(time.getOffset().getTotalSeconds() / 60);
        }

        @Override
        public Object read(BinaryInput in) {
            Instant time = (Instant) INSTANT.read(in);
            ZoneOffset offset =
                    ZoneOffset.ofTotalSeconds(60 * (int) within(in.readInt(), -18 * 60, 18 * 60, "minutes"));
            return OffsetDateTime.of(
                    LocalDateTime.ofEpochSecond(time.getEpochSecond(), time.getNano(), offset), offset);
        }
    };

    private static final int MAX_SCALE = 100;
    private static final int MILLION = 1_000_000;
    private static final long DAY = 86_400;

    /** The years 1 to 9999. Formats disagree about the others. */
    private static final long FIRST_SECOND = -62_135_596_800L;

    private static final long LAST_SECOND = 253_402_300_799L;

    /** The longest JSON text, without the content of a string or of bytes. */
    final int maxLength;

    Scalar(int maxLength) {
        this.maxLength = maxLength;
    }

    /** The least that a value's JSON is longer than its data, in bytes. A string of 8 KB or more may be two bytes worse. */
    public int saving() {
        return switch (this) {
            case DOUBLE -> -5;
            case FLOAT, DECIMAL -> -1;
            case INT, LONG, STRING, BYTES -> 0;
            case BOOLEAN -> 3;
            case DATE, INSTANT, LOCAL_DATE_TIME, OFFSET_DATE_TIME -> 8;
            case UUID -> 22;
        };
    }

    /** Whether a value of this type's class can be written. Any other goes in a leaf. */
    public boolean holds(Object value) {
        return true;
    }

    public abstract void write(BinaryOutput out, Object value);

    public abstract Object read(BinaryInput in);

    /** The JSON of a value. That of a string is right only if no character needs an escape. */
    public String json(Object value) {
        return switch (this) {
            case BOOLEAN, INT, LONG, DECIMAL -> value.toString();
            case FLOAT, DOUBLE -> Double.isFinite(((Number) value).doubleValue()) ? value.toString() : quoted(value);
            case STRING, UUID, DATE, INSTANT -> quoted(value);
            case BYTES -> quoted(Base64.getEncoder().encodeToString((byte[]) value));
            case LOCAL_DATE_TIME -> quoted(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format((LocalDateTime) value));
            case OFFSET_DATE_TIME -> quoted(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format((OffsetDateTime) value));
        };
    }

    private static String quoted(Object text) {
        return "\"" + text + "\"";
    }

    private static boolean isUsualYear(int year) {
        return year >= 1 && year <= 9999;
    }

    private static long within(long value, long min, long max, String what) {
        if (value < min || value > max) {
            throw Fault.malformed(what + " from " + min + " to " + max, Long.toString(value));
        }
        return value;
    }
}
