package dev.avrohttp.benchmarks;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.math.BigDecimal;
import java.net.URI;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Wide records of text that is mostly not ASCII, with dates in patterns. The data is made up, from a seed. */
public record Listings(List<Listing> listings) {

    private static final String MINUTE = "dd.MM.yyyy HH:mm";

    public record Listing(
            long id,
            String title,
            String subtitle,
            String description,
            String category,
            String brand,
            String model,
            String color,
            String material,
            String seller,
            String country,
            String region,
            String city,
            String street,
            String delivery,
            String returns,
            List<String> keywords,
            BigDecimal price,
            Currency currency,
            Locale language,
            URI link,
            int stock,
            int views,
            double rating,
            boolean featured,
            @JsonFormat(pattern = MINUTE) LocalDateTime created,
            @JsonFormat(pattern = "yyyy-MM-dd HH:mm:ss") LocalDateTime updated,
            @JsonFormat(pattern = "dd/MM/yyyy") LocalDate expires) {}

    static Listings of(int count) {
        Random random = new Random(1);
        return new Listings(Stream.generate(() -> listing(random)).limit(count).toList());
    }

    private static Listing listing(Random random) {
        IntFunction<String> text = words -> Workload.words(random, words);
        LocalDateTime created = LocalDateTime.of(2026, 1, 1, 0, 0).plusMinutes(random.nextInt(500_000));
        long id = random.nextInt(100_000_000);
        return new Listing(
                id,
                text.apply(5),
                text.apply(8),
                text.apply(40),
                text.apply(2),
                text.apply(1),
                text.apply(2),
                text.apply(1),
                text.apply(1),
                text.apply(2),
                text.apply(1),
                text.apply(2),
                text.apply(1),
                text.apply(3),
                text.apply(6),
                text.apply(6),
                List.of(text.apply(1), text.apply(1), text.apply(2)),
                BigDecimal.valueOf(random.nextInt(100_000), 2),
                Currency.getInstance("EUR"),
                Locale.JAPAN,
                URI.create("https://shop.example/listings/" + id),
                random.nextInt(50),
                random.nextInt(90_000),
                random.nextInt(50) / 10.0,
                random.nextBoolean(),
                created,
                created.plusSeconds(random.nextInt(900_000)),
                created.toLocalDate().plusDays(90));
    }
}
