package dev.avrohttp.sample.order.compare;

import java.util.Optional;
import java.util.stream.Stream;

/** The speed of the connection between the two services, in each direction. */
enum Link {
    LOOPBACK("loopback", "loopback", 0),
    MBIT_100("100mbit", "100 Mbit/s", 100_000_000),
    MBIT_10("10mbit", "10 Mbit/s", 10_000_000);

    final String id;
    final String label;
    private final long bitsPerSecond;

    Link(String id, String label, long bitsPerSecond) {
        this.id = id;
        this.label = label;
        this.bitsPerSecond = bitsPerSecond;
    }

    static Optional<Link> withId(String id) {
        return Stream.of(values()).filter(link -> link.id.equals(id)).findFirst();
    }

    long nanosFor(int bytes) {
        return bitsPerSecond == 0 ? 0 : bytes * 8_000_000_000L / bitsPerSecond;
    }
}
