package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import java.io.IOException;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;

/** What a class makes of data that another class wrote, on the compiled path and on the interpreter. */
@ParameterizedClass
@ValueSource(booleans = {true, false})
class ClassVersionsTest {

    private final boolean compiler;
    private JsonMapper mapper = JsonMapper.builder()
            .enable(EnumFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
            .build();

    ClassVersionsTest(boolean compiler) {
        this.compiler = compiler;
    }

    /** The codec has both classes, so it compiles the plan at once. */
    private <T> T send(Object value, Class<T> as) {
        AvroCodec codec =
                AvroCodec.builder().mapper(() -> mapper).compiler(compiler).build();
        DefaultAvroCodec.of(codec).onFallback(name -> {
            throw new AssertionError(name + " fell back");
        });
        AvroAdapter<Object> writer = codec.adapter((Type) value.getClass());
        return codec.adapter(as).decode(writer.encode(value), writer.schema());
    }

    private void assertRefused(Object value, Class<?> as, AvroHttpException.Reason reason, String message) {
        assertThatThrownBy(() -> send(value, as))
                .isInstanceOfSatisfying(
                        AvroHttpException.class,
                        ex -> assertThat(ex.getReason()).isEqualTo(reason))
                .hasMessageContaining(message);
    }

    @AvroRecord(name = "User")
    record Old(String name) {}

    @AvroRecord(name = "User")
    record Newer(
            List<Samples.Line> lines, @JsonAlias("name") String fullName, Optional<String> nick) {}

    @Test
    void nullablePropertiesComeAndGo() {
        assertThat(send(new Old("a"), Newer.class)).isEqualTo(new Newer(null, "a", Optional.empty()));
        assertThat(send(new Newer(List.of(new Samples.Line("k", 1)), "a", Optional.of("b")), Old.class))
                .isEqualTo(new Old(null));
    }

    @AvroRecord(name = "User")
    record Counted(String name, int count) {}

    @Test
    void aMissingPrimitiveIsRefusedWhereJsonRefusesIt() {
        assertRefused(new Old("a"), Counted.class, AvroHttpException.Reason.INCOMPATIBLE, "$.count");
        mapper = mapper.rebuild()
                .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .build();
        assertThat(send(new Old("a"), Counted.class)).isEqualTo(new Counted("a", 0));
    }

    @AvroRecord(name = "User")
    static class Bean {
        public String name;
        public int count = 7;
        public List<String> tags = List.of("initial");

        @JsonIgnore
        public String secret = "own";

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public String role = "guest";

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public String password;

        public void setName(String name) throws IOException {
            if (name.isEmpty()) {
                throw new IOException("the name is empty");
            }
            this.name = name;
        }
    }

    @AvroRecord(name = "User")
    record Guarded(
            String name,
            @JsonIgnore String secret,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            String role,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            String password) {
        Guarded {
            if (name.isEmpty()) {
                throw new IllegalArgumentException("the name is empty");
            }
        }
    }

    @AvroRecord(name = "User")
    @JsonIgnoreProperties(
            value = {"secret", "role"},
            allowGetters = true)
    record Listed(String name, String secret, String role, String password) {}

    @AvroRecord(name = "User")
    record Everything(String name, String secret, String role, String password) {}

    @Test
    void whatJsonCannotSetAvroCannotSetAndWhatIsAbsentKeepsItsInitialValue() {
        Everything sent = new Everything("a", "theirs", "admin", "pw");

        assertThat(send(sent, Bean.class))
                .extracting("name", "count", "tags", "secret", "role", "password")
                .containsExactly("a", 7, List.of("initial"), "own", "guest", "pw");
        assertThat(send(sent, Guarded.class)).isEqualTo(new Guarded("a", null, null, "pw"));
        assertThat(send(sent, Listed.class)).isEqualTo(new Listed("a", null, null, "pw"));
        assertThat(send(new Guarded("a", "s", "admin", "pw"), Everything.class))
                .isEqualTo(new Everything("a", null, "admin", null));
    }

    @Test
    void theChecksOfConstructorsAndSettersHold() {
        assertRefused(
                new Old(""),
                Guarded.class,
                AvroHttpException.Reason.MALFORMED,
                "Expected a valid Guarded but found one that it refuses (the name is empty).");
        assertRefused(
                new Old(""),
                Bean.class,
                AvroHttpException.Reason.MALFORMED,
                "at $.name but found one that it refuses (the name is empty).");
    }

    @AvroRecord(name = "User")
    record Login(
            String name,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            int count) {}

    @Test
    void aClassThatCannotReadItsOwnOutputStillReadsAndWrites() {
        assertThat(send(new Counted("a", 2), Login.class)).isEqualTo(new Login("a", 2));
        assertThat(send(new Login("a", 2), Old.class)).isEqualTo(new Old("a"));
        assertRefused(new Login("a", 2), Login.class, AvroHttpException.Reason.INCOMPATIBLE, "$.count");
    }

    @AvroRecord(name = "User")
    record Narrow(short count) {}

    @AvroRecord(name = "User")
    record Dated(OffsetDateTime name) {}

    @AvroRecord(name = "User")
    record Strict(@JsonSetter(nulls = Nulls.FAIL) String name) {}

    @Test
    void aValueThatDoesNotFitIsRefusedWithItsPath() {
        assertRefused(
                new Counted("a", 40_000),
                Narrow.class,
                AvroHttpException.Reason.MALFORMED,
                "Expected a number from -32768 to 32767 at $.count but found 40000.");
        assertRefused(new Old("soon"), Dated.class, AvroHttpException.Reason.MALFORMED, "OffsetDateTime at $.name");
        assertRefused(
                new Old(null),
                Strict.class,
                AvroHttpException.Reason.MALFORMED,
                "Expected a value at $.name but found null.");
        assertRefused(
                new Samples.Circle(1),
                Old.class,
                AvroHttpException.Reason.INCOMPATIBLE,
                "Circle in the writer's schema");
    }

    @AvroRecord(name = "User")
    record Timed(Instant count) {}

    @AvroRecord(name = "User")
    record Serial(long count) {}

    @AvroRecord(name = "User")
    record Priced(BigDecimal name) {}

    @Test
    void aTypeIsNotTakenForAnotherThatHasTheSameBytes() {
        assertRefused(new Serial(5), Timed.class, AvroHttpException.Reason.INCOMPATIBLE, "$.count");
        assertRefused(new Timed(Instant.EPOCH), Serial.class, AvroHttpException.Reason.INCOMPATIBLE, "$.count");
        assertRefused(new Priced(BigDecimal.ONE), Old.class, AvroHttpException.Reason.INCOMPATIBLE, "$.name");
        assertThat(send(new Counted("a", 5), Serial.class)).isEqualTo(new Serial(5));
        assertThat(send(new Samples.Values(null, null, new UUID(0, 1), null, BigInteger.TEN, null, null), Loose.class))
                .isEqualTo(new Loose("00000000-0000-0000-0000-000000000001", BigDecimal.TEN));
    }

    @AvroRecord(name = "Values")
    record Loose(String id, BigDecimal huge) {}

    @AvroRecord(name = "User")
    record Upper(@JsonProperty("NAME") String name) {}

    @Test
    void namesMatchInAnyCaseWhereTheMapperSaysSo() {
        assertThat(send(new Upper("a"), Old.class)).isEqualTo(new Old(null));
        mapper = mapper.rebuild()
                .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_PROPERTIES)
                .build();
        assertThat(send(new Upper("a"), Old.class)).isEqualTo(new Old("a"));
    }

    @AvroRecord(name = "State")
    enum OldState {
        @JsonEnumDefaultValue
        UNKNOWN,
        @JsonAlias("SETTLED")
        PAID
    }

    @AvroRecord(name = "State")
    enum NewState {
        SETTLED,
        REFUNDED
    }

    @AvroRecord(name = "Bill")
    record OldBill(List<OldState> states) {}

    @AvroRecord(name = "Bill")
    record NewBill(List<NewState> states) {}

    @Test
    void anEnumFollowsItsAliasesAndItsDefault() {
        assertThat(send(new NewBill(List.of(NewState.values())), OldBill.class).states())
                .containsExactly(OldState.PAID, OldState.UNKNOWN);
        assertRefused(
                new OldBill(List.of(OldState.PAID)),
                NewBill.class,
                AvroHttpException.Reason.INCOMPATIBLE,
                "$.states[0]");
    }

    static class Card {
        public String getNumber() {
            return "4111";
        }

        public void setNumber(String number) {}
    }

    static class MaskedCard extends Card {
        @Override
        @JsonIgnore
        public String getNumber() {
            return super.getNumber();
        }
    }

    @AvroRecord
    record Wallet(Card card) {}

    @Test
    void aSubclassIsWrittenOnlyIfItsJsonIsTheSame() {
        assertThat(send(new Wallet(new Card() {}), Wallet.class).card()).isExactlyInstanceOf(Card.class);
        assertRefused(
                new Wallet(new MaskedCard()),
                Wallet.class,
                AvroHttpException.Reason.UNWRITABLE,
                "MaskedCard. That subclass has other properties in JSON.");
        assertRefused(
                new Wallet(new Card() {
                    @Override
                    public String getNumber() {
                        throw new IllegalStateException();
                    }
                }),
                Wallet.class,
                AvroHttpException.Reason.UNWRITABLE,
                "at $.card.number but found a getter that threw java.lang.IllegalStateException");
    }
}
