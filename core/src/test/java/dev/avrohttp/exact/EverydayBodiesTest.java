package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Date;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.cfg.PackageVersion;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** What most services have in their bodies is all compiled code, at both ends. {@link SameAsJsonTest} has the awkward values. */
class EverydayBodiesTest {

    private static final String DOCUMENT =
            "{'a':1,'b':[1.5,'x',null,true,[],{}],'c':{'d':{'e':{'f':{'g':{'h':{'i':[12345678901]}}}}}}}";

    private final ExactMapper mapper = new ExactMapper(new JsonMapper());

    record Visit(
            Date day,
            @JsonFormat(pattern = "yyyy-MM-dd") Date born,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Date changed,

            @JsonFormat(pattern = "EEE MMM dd HH:mm:ss Z yyyy", locale = "en")
            OffsetDateTime posted,

            ZonedDateTime due,
            LocalTime opens,
            Duration length,
            URI link,
            Locale language,
            Currency currency,
            char grade,
            BigInteger serial,
            Map<LocalDate, Parts.Grade> grades,
            Map<Parts.Grade, Integer> counts) {}

    record Nothing() {}

    static Stream<Arguments> bodies() {
        return Stream.of(
                Arguments.of(Visit.class, """
                        {'day':'2026-03-01T10:00:00Z','born':'2020-02-29','changed':5,'posted':'Sun Aug 31 00:29:15 +0000 2014',
                         'due':'2026-03-01T10:00:00Z','opens':'09:30','length':'PT5M','link':'file:/a','language':'fr-CA',
                         'currency':'EUR','grade':'A','serial':7,'grades':{'2026-03-01':'A+'},'counts':{'paid':1}}"""),
                Arguments.of(Map.class, DOCUMENT),
                Arguments.of(JsonNode.class, DOCUMENT),
                Arguments.of(Parts.FreeForm.class, "{'tree':" + DOCUMENT + "}"),
                Arguments.of(Parts.Open.class, "{'known':'k'}"),
                Arguments.of(Parts.Open.class, DOCUMENT),
                Arguments.of(Parts.OpenFields.class, "{'count':1,'more':'m'}"),
                Arguments.of(Parts.Labels.class, "{'a':1}"),
                Arguments.of(Nothing.class, "{}"));
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void aBodyIsCompiled(Class<?> type, String json) {
        assertCompiled(read(type, json), type);
    }

    @Test
    void aDefaultSubtypeWithFurtherPropertiesIsCompiled() {
        assumeTrue(PackageVersion.VERSION.getMinorVersion() > 0, "Jackson 3.0 reads such a record itself");
        String json = "[{'type':'dog','age':3},{'id':'1','type':'claim','total':{'value':1.5}},{'type':'goal'}]";

        assertCompiled(read(Parts.Resource[].class, json), Parts.Resource[].class);
    }

    @Test
    void anOptionalIsCompiledThoughTheFirstWasEmpty() {
        assertThat(Sending.exact(mapper, Optional.empty(), null).text()).isEqualTo("null");

        assertCompiled(Optional.of(new Parts.Cash(2)), Map.class);
    }

    @Test
    void anEnvelopeHasTheClassesInItFromTheFirstBodyOn() {
        Sending first = Sending.exact(mapper, Map.of("data", List.of(new Parts.Base()), "total", 1), null);
        Sending second = Sending.exact(mapper, Map.of("data", List.of(), "next", "page 2", "more", true), null);

        assertThat(List.of(first, second)).allMatch(sent -> sent.written().firstLeaf() == null);
        assertThat(second.written().datum().schema())
                .isSameAs(first.written().datum().schema());
    }

    /** An Optional needs no branch, and the last list fits the array of the bean's own property. Only what they hold is new. */
    @Test
    void aClassIsLearnedInsideAHolderThatWasNeverNew() {
        Parts.Open first = new Parts.Open();
        first.further("any", List.of());
        assertCompiled(first, Map.class);

        Parts.Open second = new Parts.Open();
        second.further("any", Optional.of(Parts.Grade.NEW));
        assertCompiled(second, Map.class);

        OpenList third = new OpenList();
        third.further("any", 1);
        assertCompiled(third, Map.class);
        third.further("any", new LinkedList<>(List.of(Parts.Grade.NEW)));
        assertCompiled(third, Map.class);
    }

    static class OpenList extends Parts.Open {
        public List<String> items = List.of();
    }

    record Counts(
            @JsonSerialize(keyUsing = ToStringSerializer.class)
            Map<Long, Integer> byId) {}

    /** The self-check cannot see this in a first body whose map is empty. */
    @Test
    void aKeyThatIsWrittenAsAValueFailsAsInJson() {
        assertCompiled(new Counts(Map.of()), Map.class);
        Trip trip = Trip.of(
                mapper, new Counts(Map.of(1L, 2)), null, mapper, mapper.mapper().constructType(Map.class));

        assertThat(trip.fails()).isTrue();
        assertThat(trip.byAvro()).isEqualTo(trip.byJson());
    }

    /** It has no field of its own, so only its class sets it apart. */
    @SuppressWarnings({"serial", "unchecked"})
    static class MaskedNode extends ObjectNode {

        MaskedNode() {
            super(JsonNodeFactory.instance);
        }

        @Override
        public void serialize(JsonGenerator generator, SerializationContext context) {
            generator.writeStartObject().writeStringProperty("card", "***").writeEndObject();
        }
    }

    @Test
    void aSubclassOfANodeIsLeftToJackson() {
        ObjectNode tree = JsonNodeFactory.instance.objectNode();
        tree.putObject("wallet").put("card", "4111");
        assertCompiled(tree, Map.class);

        tree.set("wallet", new MaskedNode().put("card", "4111"));
        Trip trip = Trip.of(mapper, tree, null, mapper, mapper.mapper().constructType(Map.class));

        assertThat(trip.byAvro()).isEqualTo(trip.byJson()).contains("***").doesNotContain("4111");
        assertThat(trip.path()).isNotEqualTo(Trip.Path.COMPILED);
    }

    private Object read(Class<?> type, String json) {
        return mapper.mapper().readValue(json.replace('\'', '"'), type);
    }

    private void assertCompiled(Object value, Class<?> read) {
        Trip trip = Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(read));

        assertThat(trip.byAvro()).isEqualTo(trip.byJson());
        assertThat(trip.fails()).as(trip.byJson()).isFalse();
        assertThat(trip.path()).isEqualTo(Trip.Path.COMPILED);
    }
}
