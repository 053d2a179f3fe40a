package dev.avrohttp.benchmarks;
import org.springframework.context.annotation.Profile;

import com.google.protobuf.Message;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.json.JsonForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.springframework.core.io.ClassPathResource;

/** One value as a generated record, with the classes that the peers hold it in. */
record Workload(SpecificRecordBase record, Class<?> plain, Message prototype) {
    static final List<String> NAMES = List.of("transaction", "order-100", "numbers", "wide", "text");

    private static final List<String> WORDS = List.of(
            "заказ", "доставка", "注文", "配送します", "παραγγελία", "طلب", "주문", "größer", "déjà", "ऑर्डर", "2026", "📦");

    static Workload named(String name) {
        Random random = new Random(1);
        return switch (name) {
            case "transaction" ->
                new Workload(
                        load(name, Transaction.class),
                        Plain.Transaction.class,
                        Protos.Transaction.getDefaultInstance());
            case "numbers" -> new Workload(series(random), Plain.Series.class, Protos.Series.getDefaultInstance());
            case "wide" -> new Workload(profile(random), Plain.Profile.class, Protos.Profile.getDefaultInstance());
            case "text" ->
                new Workload(
                        new Article(words(random, 6), texts(random, 8, 1), texts(random, 12, 40)),
                        Plain.Article.class,
                        Protos.Article.getDefaultInstance());
            default -> new Workload(load(name, Order.class), Plain.Order.class, Protos.Order.getDefaultInstance());
        };
    }

    private static SpecificRecordBase load(String name, Class<?> type) {
        try {
            return (SpecificRecordBase) new Starter()
                    .json(type, JsonForm.PLAIN)
                    .decode(Bytes.of(new ClassPathResource("workloads/" + name + ".json").getContentAsByteArray()));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** 500 readings. */
    private static Series series(Random random) {
        return new Series(
                "hall-7",
                LongStream.range(0, 500)
                        .map(i -> 1_772_359_200_000L + 1000 * i + random.nextInt(50))
                        .boxed()
                        .collect(Collectors.toList()),
                Stream.generate(() -> Math.round(random.nextGaussian() * 1e4) / 1e3)
                        .limit(500)
                        .collect(Collectors.toList()),
                Stream.generate(() -> random.nextInt(1 << random.nextInt(1, 16)))
                        .limit(500)
                        .collect(Collectors.toList()));
    }

    /** 60 optional fields, of which about two in three are set. */
    private static Profile profile(Random random) {
        Profile profile = new Profile();
        for (Schema.Field field : profile.getSchema().getFields()) {
            Object value = switch (field.name().replaceAll("\\d", "")) {
                case "count" -> random.nextInt(10_000);
                case "serial" -> random.nextLong(1L << 40);
                case "ratio" -> random.nextInt(10_000) / 1e4;
                case "flag" -> random.nextBoolean();
                case "at" -> Instant.ofEpochMilli(1_772_359_200_000L + random.nextInt());
                case "day" -> LocalDate.ofEpochDay(random.nextInt(21_000));
                case "amount" -> BigDecimal.valueOf(random.nextInt(10_000_000), 2);
                case "ref" -> new UUID(random.nextLong(), random.nextLong());
                default -> "value " + Long.toString(random.nextLong(), 36);
            };
            profile.put(field.pos(), random.nextInt(3) == 0 ? null : value);
        }
        return profile;
    }

    private static List<String> texts(Random random, int count, int words) {
        return Stream.generate(() -> words(random, words)).limit(count).collect(Collectors.toList());
    }

    private static String words(Random random, int count) {
        return random.ints(count, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
    }

    byte[] plainJson() {
        return new Starter()
                .json(record.getClass(), JsonForm.PLAIN)
                .encode(record)
                .toArray();
    }
}
