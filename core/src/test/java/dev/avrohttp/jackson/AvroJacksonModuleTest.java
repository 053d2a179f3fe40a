package dev.avrohttp.jackson;

import static dev.avrohttp.support.Notation.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.fixture.all.Hash;
import dev.avrohttp.fixture.keywords.Stage;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Ping;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class AvroJacksonModuleTest {

    private final JsonMapper mapper = JsonMapper.builder().findAndAddModules().build();
    private final Item item = new Item("k", 2);

    record Flat(
            String extra,
            @JsonUnwrapped Item item,
            @JsonUnwrapped(prefix = "gift.") Item gift) {}

    record Typed(
            @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
            @JsonSubTypes({@JsonSubTypes.Type(Item.class), @JsonSubTypes.Type(Ping.class)})
            SpecificRecord value) {}

    record Parts(Hash hash, Stage stage, Map<Stage, Integer> counts) {}

    private void assertBothWays(Object value, String text) {
        assertThat(mapper.writeValueAsString(value)).isEqualTo(json(text));
        assertThat(mapper.readValue(json(text), value.getClass())).isEqualTo(value);
    }

    @Test
    void anUnwrappedRecordIsFlattened() {
        assertBothWays(
                new Flat("e", item, new Item("g", 1)),
                "{'extra':'e','sku':'k','quantity':2,'gift.sku':'g','gift.quantity':1}");
        assertBothWays(new Flat("e", item, null), "{'extra':'e','sku':'k','quantity':2}");
        assertThatThrownBy(() -> mapper.readValue(json("{'extra':'e','sku':'k'}"), Flat.class))
                .hasMessageContaining("quantity");
    }

    @Test
    void aRecordTakesATypeId() {
        assertBothWays(new Typed(item), "{'value':{'@type':'Item','sku':'k','quantity':2}}");
        assertBothWays(new Typed(new Ping()), "{'value':{'@type':'Ping'}}");
        assertThat(mapper.readValue(json("{'value':{'quantity':2,'@type':'Item','sku':'k'}}"), Typed.class)
                        .value())
                .isEqualTo(item);
    }

    @Test
    void aFixedIsBase64AndAnEnumItsSymbol() {
        Parts parts = new Parts(new Hash(new byte[] {1, 2, 3}), Stage.new$, Map.of(Stage.new$, 1));
        assertBothWays(parts, "{'hash':'AQID','stage':'new','counts':{'new':1}}");
        assertThat(mapper.readValue(json("{'hash':'AQID','stage':'new$','counts':{'new$':1}}"), Parts.class))
                .isEqualTo(parts);
        assertThatThrownBy(() -> mapper.readValue(json("{'hash':'AQ=='}"), Parts.class))
                .hasMessageContaining("3 bytes");
    }

    @Test
    void theGivenCodecsSettingsApply() {
        JsonMapper strict = JsonMapper.builder()
                .addModule(new AvroJacksonModule(
                        AvroCodec.builder().failOnUnknownFields(true).build()))
                .build();
        String text = json("{'sku':'k','quantity':2,'x':1}");
        assertThat(mapper.readValue(text, Item.class)).isEqualTo(item);
        assertThatThrownBy(() -> strict.readValue(text, Item.class)).hasMessageContaining("$.x");
    }
}
