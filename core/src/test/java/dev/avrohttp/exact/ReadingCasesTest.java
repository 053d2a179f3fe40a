package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ArrivingJson;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.json.JsonMapper;

/** What a sender cannot make a receiver do, unless JSON can too. */
class ReadingCasesTest {
    private static final ExactMapper PLAIN = new ExactMapper(new JsonMapper());

    private static Trip same(Object value, JsonMapper.Builder receiver, Class<?> type) {
        ExactMapper mapper = new ExactMapper(receiver.build());
        Trip trip = Trip.of(PLAIN, value, null, mapper, mapper.mapper().constructType(type));
        assertThat(trip.byAvro()).isEqualTo(trip.byJson());
        assertThat(trip.path()).isNotEqualTo(Trip.Path.SENT_AS_JSON);
        return trip;
    }

    record Claim(String name, @JsonProperty("Role") String upper, String power) {}

    record User(String name, @JsonIgnore String role) {}

    record AliasedUser(
            String name, @JsonIgnore @JsonAlias("power") String role) {}

    @Test
    void anIgnoredComponentIsNotSetInAnotherCaseOrByAnAlias() {
        Claim claim = new Claim("ada", "admin", "admin");

        assertThat(same(
                                claim,
                                JsonMapper.builder().enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_PROPERTIES),
                                User.class)
                        .byAvro())
                .contains("role=null");
        assertThat(same(claim, JsonMapper.builder(), AliasedUser.class).byAvro())
                .contains("role=null");
    }

    record Note(String first, String second) {}

    record Patch(
            @JsonDeserialize(using = Parts.NullAware.class) String second,
            @JsonDeserialize(using = Parts.NullAware.class) String third) {}

    @Test
    void aNullProviderGetsTheTrueParser() {
        assertThat(same(new Note("a", null), JsonMapper.builder(), Patch.class).byAvro())
                .contains("second=java.lang.String:null", "third=java.lang.String:absent");
    }

    static class Locating extends ValueDeserializer<Long> {
        @Override
        public Long deserialize(JsonParser parser, DeserializationContext context) {
            return parser.currentTokenLocation().getByteOffset();
        }
    }

    record Located(@JsonDeserialize(using = Locating.class) Long second) {}

    @Test
    void aDeserializerGetsItsTrueLocation() {
        assertThat(same(new Note("a", "b"), JsonMapper.builder(), Located.class).byAvro())
                .contains("Long:22");
    }

    record Nested(List<List<String>> words) {}

    record Flat(String[] words) {}

    record Listed(List<String> words) {}

    @ParameterizedTest
    @ValueSource(classes = {Flat.class, Listed.class})
    void aContainerOfStringsHasItsOwnRulesForAnArrayInAStringsPlace(Class<?> type) {
        JsonMapper.Builder lenient = JsonMapper.builder()
                .enable(DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS)
                .withCoercionConfigDefaults(
                        rules -> rules.setCoercion(CoercionInputShape.EmptyArray, CoercionAction.AsNull));

        assertThat(same(new Nested(List.of(List.of("a"))), lenient, type).path())
                .isEqualTo(Trip.Path.READ_AS_JSON);
    }

    record Stamp(LocalDateTime at) {}

    record Patterned(
            @JsonFormat(pattern = "uuuu-MM-dd'T'HH:mm:ss[.SSSSSSSSS][.SSSSSS][.SS][.S]")
            LocalDateTime at) {}

    @Test
    void aPatternRefusesWhatItRefusesInJson() {
        assertThat(same(
                                new Stamp(LocalDateTime.parse("2026-03-01T10:00:00.1234")),
                                JsonMapper.builder(),
                                Patterned.class)
                        .fails())
                .isTrue();
    }

    record OnlySecond(String second) {}

    @Test
    void aStringThatIsNotUtf8IsMalformedEvenWhereNobodyReadsIt() {
        ExactDatum datum =
                Sending.exact(PLAIN, new Note("x", "y"), null).written().datum();
        datum.bytes().array()[3] = (byte) 0xFF;

        assertThatThrownBy(() -> PLAIN.read(
                        datum, PLAIN.mapper().constructType(OnlySecond.class), Limits.DEFAULT, MemoryAccount.NONE))
                .isInstanceOf(JsonReason.StaysJson.class);
        assertThatThrownBy(() -> datum.check(Limits.DEFAULT)).hasMessageContainingAll("$.first", "not UTF-8");
    }

    private static ExactDatum handWritten(String field, String leaf) {
        String json = "{'type':'record','name':'Json','fields':[{'name':'text','type':'string'}]}";
        byte[] schema = Notation.utf8(
                "[{'type':'record','name':'R0','fields':[{'name':'" + field + "','type':[" + json + "]}]}]");
        byte[] text = leaf.getBytes(UTF_8);
        return new ExactDatum(
                ExactSchema.of(new SchemaCatalog(Limits.DEFAULT).learn(schema, MemoryAccount.NONE)),
                Bytes.of(Notation.concat(new byte[2], Stock.varint(text.length), text)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[],\"name\":\"other\"",
                "1,\"name\":2",
                "1}",
                "{\"a\":1",
                "\"open",
                "\"a\\\"",
                "",
                " ",
                "1 2",
                "[] []",
                "\"a\"\"b\"",
                "1/*",
                "'a",
                "][",
                "\"a\":1"
            })
    void aLeafThatIsNotOneValueIsMalformed(String leaf) {
        ExactDatum datum = handWritten("tags", leaf);

        assertThatThrownBy(() -> datum.check(Limits.DEFAULT))
                .isInstanceOf(Fault.class)
                .hasMessageContaining("one JSON value in a leaf at $.tags");
        assertThatThrownBy(
                        () -> new ArrivingJson(datum.schema(), datum.bytes().stream(), Limits.DEFAULT).readAllBytes())
                .hasMessageContaining("one JSON value in a leaf");
    }

    @ParameterizedTest
    @ValueSource(strings = {" [ 1, {\"a\": \"]\\\\\"} ]\n", "-1.5e3", "null", "\"a,'b'/#\""})
    void anyOneValueIsALeaf(String leaf) {
        ExactDatum datum = handWritten("tags", leaf);

        assertThat(datum.check(Limits.DEFAULT)).isPositive();
        assertThat(Trip.json(datum)).isEqualTo("{\"tags\":" + leaf + "}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"e_x002dmail", "e_x002Dmail"})
    void anEscapeInANameMayHaveEitherCase(String field) {
        assertThat(Trip.json(handWritten(field, "1"))).isEqualTo("{\"e-mail\":1}");
    }
}
