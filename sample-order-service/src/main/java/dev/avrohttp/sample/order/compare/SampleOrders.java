package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Category;
import dev.avrohttp.sample.model.LineItem;
import dev.avrohttp.sample.model.Order;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Makes up orders. The same arguments always give the same order. */
final class SampleOrders {
    private static final List<Product> PRODUCTS = List.of(
            new Product("KET", "kettle", Category.KITCHEN), new Product("PAN", "frying pan", Category.KITCHEN),
            new Product("TBL", "side table", Category.FURNITURE),
                    new Product("CHR", "folding chair", Category.FURNITURE),
            new Product("RUG", "hall rug", Category.TEXTILES), new Product("TWL", "bath towel", Category.TEXTILES),
            new Product("LMP", "reading lamp", Category.LIGHTING), new Product("POT", "plant pot", Category.GARDEN),
            new Product("BSK", "basket", Category.OTHER), new Product("VAS", "vase", Category.OTHER));
    private static final List<String> STYLES =
            List.of("Classic", "Compact", "Nordic", "Rustic", "Deluxe", "Everyday", "Café", "Studio");
    private static final List<String> COLOURS =
            List.of("ochre", "slate", "moss green", "natural", "navy", "off-white", "terracotta");

    private SampleOrders() {}

    private record Product(String code, String name, Category category) {}

    /** The order that is measured for a size. */
    static Order of(int lines) {
        return order(new Random(lines), lines)
                .setEmail("buyer@example.com")
                .setPlacedAt(Instant.parse("2026-03-01T10:00:00Z"))
                .setGiftNote("<b>Happy birthday</b> & many more")
                .build();
    }

    /** One of the orders that the dictionary is trained on. It shares the catalogue with the measured ones, but not their seeds, buyer, time or note. */
    static Order other(int index) {
        Random random = new Random(-1L - index);
        return order(random, 1 + index % 10)
                .setEmail("customer" + random.nextInt(10_000) + "@example.org")
                .setPlacedAt(Instant.parse("2026-01-01T00:00:00Z").plusSeconds(random.nextInt(2_500_000)))
                .build();
    }

    private static Order.Builder order(Random random, int lines) {
        return Order.newBuilder()
                .setOrderId(new UUID(random.nextLong(), random.nextLong()).toString())
                .setCartUrl("https://shop.example/cart/" + random.nextInt(10_000, 100_000))
                .setCurrency("EUR")
                .setLineItems(Stream.generate(() -> line(random)).limit(lines).toList());
    }

    private static LineItem line(Random random) {
        Product product = pick(PRODUCTS, random);
        return LineItem.newBuilder()
                .setSku(product.code() + "-" + random.nextInt(100_000, 1_000_000))
                .setName(pick(STYLES, random) + " " + product.name())
                .setDescription(
                        random.nextInt(3) == 0
                                ? null
                                : "In " + pick(COLOURS, random) + ", " + random.nextInt(10, 200) + " cm")
                .setCategory(product.category())
                .setQuantity(random.nextInt(1, 6))
                .setPrice(BigDecimal.valueOf(random.nextInt(199, 25_000), 2))
                .build();
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
