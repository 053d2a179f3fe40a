package dev.avrohttp.classes;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.avrohttp.AvroRecord;
import jakarta.validation.constraints.NotBlank;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/** The bodies of a booking service, and the versions of them that its callers have. */
public final class Bookings {
    static final Instant AT = Instant.parse("2026-03-01T10:00:00.123456789Z");
    static final BigDecimal TOTAL = new BigDecimal("12.3400");

    private Bookings() {}

    public static Booking booking(String name) {
        return new Booking(name, TOTAL, AT, "secret", "staff");
    }

    public static NewerBooking newer(String name, String wish) {
        return new NewerBooking(name, TOTAL, AT, wish);
    }

    @AvroRecord
    public record Booking(
            @NotBlank String guestName,
            BigDecimal total,
            Instant placedAt,
            @JsonIgnore String cardNumber,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            String role) {
        public Booking {
            if (total != null && total.signum() < 0) {
                throw new IllegalArgumentException("a negative total");
            }
        }
    }

    /** A caller's version, which lacks one property and has another. */
    @AvroRecord(name = "Booking")
    public record NewerBooking(String guestName, BigDecimal total, Instant placedAt, String specialWish) {}

    /** A caller's version with no mark. */
    public record PlainBooking(String guestName) {}

    @AvroRecord
    record Slice<T>(long total, List<T> items) {}

    @AvroRecord
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    sealed interface Payment {}

    record Card(String lastDigits) implements Payment {}

    record Cash(int amount) implements Payment {}

    @AvroRecord
    static class Room {
        public int number = 7;
    }

    static class Suite extends Room {
        public int beds = 2;
    }
}
