package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.support.Masked;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.deser.DeserializationProblemHandler;
import tools.jackson.databind.json.JsonMapper;

/** Which properties a reader is sent. Each trip also compares the value with the one that JSON gives. */
class ProjectionTest {
    private static final ExactMapper PLAIN = new ExactMapper(new JsonMapper());
    private static final Place HOME = new Place("Oslo", "0150");
    private static final Person ADA = new Person(1, "Ada", HOME, new Place("Bergen", "5003"));

    record Place(String city, String zip) {}

    record Person(long id, String fullName, Place home, Place work) {}

    record City(String city) {}

    record Zip(String zip) {}

    record Id(long id) {}

    record Aliased(@JsonAlias("fullName") String name) {}

    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Snake(long id, String fullName) {}

    record Home(Optional<City> home) {}

    record Both(City home, Zip work) {}

    record HalfOpen(City home, Map<String, Object> work) {}

    record Tree(JsonNode home) {}

    record Open(long id, @JsonAnySetter Map<String, Object> rest) {}

    public static class Unwrapping {
        public long id;

        @JsonUnwrapped
        public Aliased rest;
    }

    public static class Made {
        @JsonCreator
        static Made of(@JsonProperty("id") long id) {
            return new Named();
        }
    }

    public static class Named extends Made {
        public String fullName;
    }

    @JsonIgnoreProperties({"fullName", "home", "work"})
    record Ignoring(long id) {}

    /** Returns the JSON that arrives, in single quotes, or "whole". */
    private static String sent(ExactMapper sender, Object value, ExactMapper receiver, Type read) {
        Trip trip = Trip.of(sender, value, null, receiver, receiver.mapper().constructType(read));
        assertThat(trip.byAvro()).isEqualTo(trip.byJson());
        assertThat(trip.path()).isNotEqualTo(Trip.Path.SENT_AS_JSON);
        return trip.projected() == null ? "whole" : trip.projected().replace('"', '\'');
    }

    private static String sent(Object value, Type read) {
        return sent(PLAIN, value, PLAIN, read);
    }

    private static ExactMapper mapper(UnaryOperator<JsonMapper.Builder> setting) {
        return new ExactMapper(setting.apply(JsonMapper.builder()).build());
    }

    @Test
    void aPropertyIsSentUnderWhicheverNameSetsIt() {
        ExactMapper anyCase = mapper(json -> json.enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_PROPERTIES));
        ExactMapper upper = mapper(json -> json.propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE));
        ExactMapper snake = mapper(json -> json.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE));

        assertThat(sent(ADA, Id.class)).isEqualTo("{'id':1}");
        assertThat(sent(ADA, Aliased.class)).isEqualTo("{'fullName':'Ada'}");
        assertThat(sent(ADA, Snake.class)).isEqualTo("{'id':1}");
        assertThat(sent(snake, ADA, PLAIN, Snake.class)).isEqualTo("{'id':1,'full_name':'Ada'}");
        assertThat(sent(upper, ADA, anyCase, Id.class)).isEqualTo("{'Id':1}");
        assertThat(sent(ADA, City.class)).isEqualTo("{}");
    }

    @Test
    void aRecordThatIsReadInTwoPlacesKeepsTheFieldsOfBoth() {
        String both = "{'home':{'city':'Oslo','zip':'0150'},'work':{'city':'Bergen','zip':'5003'}}";

        assertThat(sent(ADA, Home.class)).isEqualTo("{'home':{'city':'Oslo'}}");
        assertThat(sent(ADA, Both.class)).isEqualTo(both);
        assertThat(sent(ADA, HalfOpen.class)).isEqualTo(both);
        assertThat(sent(ADA, Tree.class)).isEqualTo("{'home':{'city':'Oslo','zip':'0150'}}");
    }

    @ParameterizedTest
    @ValueSource(classes = {Map.class, Object.class, JsonNode.class, Open.class, Unwrapping.class, Made.class})
    void aReaderThatCanSeeAnyPropertyGetsAll(Class<?> reader) {
        assertThat(sent(ADA, reader)).isEqualTo("whole");
    }

    @Test
    void aStrictReaderLosesOnlyWhatItIgnoresByName() {
        ExactMapper strict = mapper(json -> json.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES));
        ExactMapper stricter = mapper(json -> json.enable(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES));
        ExactMapper handled = mapper(json -> json.addHandler(new DeserializationProblemHandler() {}));

        assertThat(sent(PLAIN, ADA, strict, Id.class)).isEqualTo("whole");
        assertThat(sent(PLAIN, ADA, strict, Ignoring.class)).isEqualTo("{'id':1}");
        assertThat(sent(PLAIN, ADA, stricter, Ignoring.class)).isEqualTo("whole");
        assertThat(sent(PLAIN, ADA, handled, Id.class)).isEqualTo("whole");
    }

    record Wallet(List<Parts.Payment> payments, Map<String, Place[]> shops) {}

    record Numbers(List<Parts.OtherPayment> payments) {}

    record Shops(Map<String, Set<City>> shops) {}

    @Test
    void eachSubtypeKeepsItsIdAndItsOwnProperties() {
        Wallet wallet = new Wallet(
                List.of(new Parts.Card("42", BigDecimal.TEN), new Parts.Cash(2)), Map.of("a", new Place[] {HOME}));

        assertThat(sent(wallet, Numbers.class))
                .isEqualTo("{'payments':[{'kind':'card','number':'42'},{'kind':'cash','amount':2.0}]}");
        assertThat(sent(wallet, Shops.class)).isEqualTo("{'shops':{'a':[{'city':'Oslo'}]}}");
    }

    record Tagged(String kind, String number, double amount, String note) {}

    record Till(List<Tagged> payments) {}

    @Test
    void anIdThatIsAnOrdinaryPropertyKeepsWhatAnySubtypeReads() {
        for (String kind : List.of("card", "other")) {
            assertThat(sent(new Till(List.of(new Tagged(kind, "42", 2, "n"))), Numbers.class))
                    .endsWith(",'number':'42','amount':2.0}]}");
        }
    }

    record People(List<Id> data, int total, String next) {}

    record Anything(List<Id> data, Object total) {}

    @Test
    void whatAMapHoldsKeepsWhatAnyPropertyOfItsReaderCouldRead() {
        Map<String, Object> envelope = new TreeMap<>(Map.of("data", List.of(ADA), "total", 1));

        assertThat(sent(mapper(json -> json), envelope, PLAIN, People.class))
                .isEqualTo("{'data':[{'id':1}],'total':1}");
        assertThat(sent(mapper(json -> json), envelope, PLAIN, Anything.class)).isEqualTo("whole");
    }

    record Folder(String name, long size, List<Folder> children) {}

    record Outline(String name, List<Outline> children) {}

    record Top(List<Size> children) {}

    record Size(long size) {}

    @Test
    void aRecordThatHoldsItselfIsProjectedAtEveryLevel() {
        Folder root = new Folder("a", 1, List.of(new Folder("b", 2, List.of())));

        assertThat(sent(root, Outline.class)).isEqualTo("{'name':'a','children':[{'name':'b','children':[]}]}");
        assertThat(sent(root, Top.class)).isEqualTo("{'size':1,'children':[{'size':2,'children':[]}]}");
    }

    record Flat(long id, @JsonUnwrapped Place place) {}

    record Holder(String note, Flat flat) {}

    record FlatCity(City flat) {}

    @Test
    void anObjectWithAnUnwrappedPartIsSentWhole() {
        assertThat(sent(new Holder("n", new Flat(1, HOME)), FlatCity.class))
                .isEqualTo("{'flat':{'id':1,'city':'Oslo','zip':'0150'}}");
    }

    record Twice(String note, Parts.Shared first, Parts.Shared second) {}

    record Second(Object second) {}

    /** Without the first, the second would be written in full, and not as a reference. */
    @Test
    void aBodyWithObjectIdsStaysWhole() {
        Parts.Shared shared = new Parts.Shared();

        assertThat(sent(mapper(json -> json), new Twice("n", shared, shared), PLAIN, Second.class))
                .isEqualTo("whole");
    }

    @Test
    void objectIdsThatFirstShowInAProjectedBodyMakeItJson() {
        ExactMapper sender = mapper(json -> json);
        Parts.Shared shared = new Parts.Shared();
        Masked second = maskOf(sender, new Twice("n", null, null), Second.class);

        Sending first = Sending.exact(sender, new Twice("n", shared, shared), null, second.conditions());
        Sending next = Sending.exact(sender, new Twice("n", shared, shared), null, second.conditions());

        assertThat(List.of(first.text(), next.text())).allMatch(text -> text.endsWith("\"second\":1}"));
        assertThat(first.written()).isNull();
        assertThat(next.written().isProjected()).isFalse();
    }

    record Counted(long id, String costly) {
        @Override
        public String costly() {
            return Parts.called("costly", costly);
        }
    }

    @Test
    void theGetterOfAnUnreadPropertyIsNotCalledEvenWhenTheSelfCheckIsDue() {
        ExactMapper sender = mapper(json -> json);
        Masked id = maskOf(sender, new Counted(1, "a"), Id.class);
        WriteConditions due = new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, () -> true, id);

        Sending sent = Sending.exact(sender, new Counted(1, "a"), null, due);

        assertThat(sent.text()).isEqualTo("{\"id\":1}");
        assertThat(sent.calls()).isEmpty();
    }

    @Test
    void aServerThatHasNotCheckedASchemaYetSendsItWhole() {
        Masked id = maskOf(PLAIN, ADA, Id.class);
        ExactMapper restarted = mapper(json -> json);

        assertThat(Sending.exact(restarted, ADA, null, id.conditions()).text()).contains("Bergen");
        assertThat(Sending.exact(restarted, ADA, null, id.conditions()).text()).isEqualTo("{\"id\":1}");
    }

    record Renamed(long id, String name, @JsonIgnore String cached, Labelled home) {}

    record Labelled(@JsonAlias("city") String town, String country) {}

    @Test
    void whatTheClassesExpectAndTheSchemaLacksIsMissing() {
        assertThat(useOf(PLAIN, ADA, Renamed.class).missing()).containsExactly("Labelled.country", "Renamed.name");
    }

    private static FieldUse useOf(ExactMapper sender, Object value, Class<?> read) {
        return PLAIN.fieldsOf(PLAIN.mapper().constructType(read))
                .useOf(Sending.exact(sender, value, null)
                        .written()
                        .datum()
                        .schema()
                        .known());
    }

    private static Masked maskOf(ExactMapper sender, Object value, Class<?> read) {
        return new Masked(useOf(sender, value, read).mask().text());
    }
}
