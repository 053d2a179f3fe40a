package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.bench.Article;
import dev.avrohttp.bench.Invoice;
import dev.avrohttp.bench.Order;
import dev.avrohttp.bench.Profile;
import dev.avrohttp.bench.Series;
import dev.avrohttp.bench.Transaction;
import dev.avrohttp.bench.proto.Protos;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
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

/** Values as generated records, with the classes that the peers hold them in. */
record Workload(List<? extends SpecificRecordBase> records, Class<?> plain, Message prototype) {
    static final List<String> NAMES = List.of("transaction", "order-100", "numbers", "wide", "text");

    private static final List<String> WORDS = List.of(
            "заказ", "доставка", "注文", "配送します", "παραγγελία", "طلب", "주문", "größer", "déjà", "ऑर्डर", "2026", "📦");

    Workload(SpecificRecordBase record, Class<?> plain, Message prototype) {
        this(List.of(record), plain, prototype);
    }

    SpecificRecordBase record() {
        return records.get(0);
    }

    static Workload named(String name) {
        Random random = new Random(1);
        return switch (name) {
            case "transaction" ->
                new Workload(
                        load(name, Transaction.class),
                        Plain.Transaction.class,
                        Protos.Transaction.getDefaultInstance());
            case "invoices" -> new Workload(invoices(), Plain.Invoice.class, Protos.Invoice.getDefaultInstance());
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
            return (SpecificRecordBase) AvroCodec.create()
                    .adapter(type)
                    .fromJson(new ClassPathResource("workloads/" + name + ".json").getContentAsString(UTF_8));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** The first 256 real invoices. */
    private static List<Invoice> invoices() {
        try (Stream<Invoice> all = AvroCodec.create()
                .adapter(Invoice.class)
                .readContainer(Files.newInputStream(Traffic.folder().resolve("invoices.avro")))) {
            return all.limit(256).toList();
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

    static String words(Random random, int count) {
        return random.ints(count, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
    }

    byte[] plainJson() {
        return new Starter().adapter(record().getClass()).toJson(record()).getBytes(UTF_8);
    }
}
