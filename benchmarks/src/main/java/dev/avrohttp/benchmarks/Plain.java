package dev.avrohttp.benchmarks;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The workloads as ordinary Java records, for Jackson. */
public final class Plain {
    private Plain() {}

    public record Order(String orderId, @Nullable String cartUrl, List<LineItem> lineItems) {}

    public record LineItem(String sku, @Nullable String description) {}

    public record Transaction(
            String id,
            int version,
            Provider providerId,
            ProviderData providerData,
            Account source,
            Account target,
            String description,
            Kind type,
            Stage state,
            Amount amount,
            long timestampInMs) {}

    public record ProviderData(String mcc, String merchantName, Location merchantLocation) {}

    public record Location(double latitude, double longitude) {}

    public record Account(
            String internalId,
            @Nullable String externalId,
            @Nullable AccountKind externalType) {}

    public record Amount(String currencyCode, long units, int nanos) {}

    public enum Provider {
        INVALID,
        MASTERCARD,
        VISA
    }

    public enum Kind {
        INVALID,
        PURCHASE,
        REFUND
    }

    public enum Stage {
        INVALID,
        AUTHORIZED,
        SETTLED
    }

    public enum AccountKind {
        INVALID,
        CREDIT_CARD,
        IBAN
    }

    public record Invoice(
            String invoiceNo, Instant issuedAt, @Nullable Integer customerId, String country, List<Line> lines) {}

    public record Line(String stockCode, String description, int quantity, BigDecimal unitPrice) {}

    public record Series(String sensor, List<Long> times, List<Double> values, List<Integer> counts) {}

    public record Article(String title, List<String> tags, List<String> paragraphs) {}

    public record Profile(
            @Nullable String text1,
            @Nullable Integer count1,
            @Nullable Long serial1,
            @Nullable Double ratio1,
            @Nullable Boolean flag1,
            @Nullable Instant at1,
            @Nullable LocalDate day1,
            @Nullable BigDecimal amount1,
            @Nullable UUID ref1,
            @Nullable String label1,
            @Nullable String text2,
            @Nullable Integer count2,
            @Nullable Long serial2,
            @Nullable Double ratio2,
            @Nullable Boolean flag2,
            @Nullable Instant at2,
            @Nullable LocalDate day2,
            @Nullable BigDecimal amount2,
            @Nullable UUID ref2,
            @Nullable String label2,
            @Nullable String text3,
            @Nullable Integer count3,
            @Nullable Long serial3,
            @Nullable Double ratio3,
            @Nullable Boolean flag3,
            @Nullable Instant at3,
            @Nullable LocalDate day3,
            @Nullable BigDecimal amount3,
            @Nullable UUID ref3,
            @Nullable String label3,
            @Nullable String text4,
            @Nullable Integer count4,
            @Nullable Long serial4,
            @Nullable Double ratio4,
            @Nullable Boolean flag4,
            @Nullable Instant at4,
            @Nullable LocalDate day4,
            @Nullable BigDecimal amount4,
            @Nullable UUID ref4,
            @Nullable String label4,
            @Nullable String text5,
            @Nullable Integer count5,
            @Nullable Long serial5,
            @Nullable Double ratio5,
            @Nullable Boolean flag5,
            @Nullable Instant at5,
            @Nullable LocalDate day5,
            @Nullable BigDecimal amount5,
            @Nullable UUID ref5,
            @Nullable String label5,
            @Nullable String text6,
            @Nullable Integer count6,
            @Nullable Long serial6,
            @Nullable Double ratio6,
            @Nullable Boolean flag6,
            @Nullable Instant at6,
            @Nullable LocalDate day6,
            @Nullable BigDecimal amount6,
            @Nullable UUID ref6,
            @Nullable String label6) {}
}
