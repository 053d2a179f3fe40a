package dev.avrohttp.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.avrohttp.exact.AwkwardValues;
import dev.avrohttp.exact.Parts;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lombok.Data;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.jpa.HibernatePersistenceConfiguration;
import org.hibernate.tool.schema.Action;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openapitools.jackson.nullable.JsonNullable;
import org.openapitools.jackson.nullable.JsonNullableJackson3Module;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.datatype.hibernate7.Hibernate7Module;
import tools.jackson.module.blackbird.BlackbirdModule;

/** Modules that put their own parts into a mapper. The same mapper, writing and reading JSON, is the referee. */
class JacksonModulesTest {

    public static class Patch {

        public JsonNullable<String> name = JsonNullable.undefined();
        public JsonNullable<Integer> age = JsonNullable.undefined();
        public JsonNullable<URI> link = JsonNullable.undefined();
        public JsonNullable<List<PatchRecord>> parts = JsonNullable.undefined();
    }

    public record PatchRecord(JsonNullable<String> name, JsonNullable<Date> born) {}

    @JsonInclude(JsonInclude.Include.NON_DEFAULT)
    @Data
    public static class Settings {

        int size = 7;
        long limit;
        boolean open;
        String name;

        @JsonFormat(shape = JsonFormat.Shape.STRING)
        long serial;

        @JsonSerialize(using = Parts.Masking.class)
        String secret;

        @JsonDeserialize(using = Parts.Trimming.class)
        String padded;
    }

    @Entity(name = "Vet")
    @Data
    public static class Vet {

        @Id
        Long id;

        String name;
        Date hired;

        @ElementCollection
        List<String> skills = new ArrayList<>();

        @ManyToOne(fetch = FetchType.LAZY)
        Vet mentor;
    }

    public record VetDto(Long id, String name, Instant hired, List<String> skills, Object mentor) {}

    private static ExactMapper mapperWith(JacksonModule... modules) {
        return new ExactMapper(JsonMapper.builder().addModules(modules).build());
    }

    private static Trip same(ExactMapper mapper, Supplier<Object> value, Class<?> read) {
        Trip trip = Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(read));
        assertThat(trip.byAvro()).isEqualTo(trip.byJson());
        return trip;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{'name':null,'age':null,'link':null,'parts':null}",
                "{'name':' ','age':3,'link':'file:/a','parts':[{},{'name':null,'born':'2026-03-01T00:00:00Z'}]}"
            })
    void aNullablePropertyIsUndefinedNullOrSetAsInJson(String json) {
        ExactMapper mapper = mapperWith(new JsonNullableJackson3Module(), new BlackbirdModule());
        Patch patch = mapper.mapper().readValue(json.replace('\'', '"'), Patch.class);

        assertThat(same(mapper, () -> patch, Patch.class).path()).isEqualTo(Trip.Path.COMPILED);
    }

    @Test
    void aBlankStringIsUndefinedWhereANullableHoldsNoText() {
        Trip trip = same(
                mapperWith(new JsonNullableJackson3Module()),
                () -> new HashMap<>(Map.of("link", " ", "age", "")),
                Patch.class);

        assertThat(trip.byAvro()).doesNotContain("isPresent=java.lang.Boolean:true");
    }

    @Test
    void blackbirdKeepsToFormatsMasksAndDefaults() {
        ExactMapper mapper = mapperWith(new BlackbirdModule());
        AwkwardValues values = new AwkwardValues(new Random(30), 2);

        assertThat(Stream.generate(() -> values.of(ResolvableType.forClass(Settings.class)))
                        .limit(200))
                .map(value -> same(mapper, () -> value, Settings.class).path())
                .contains(Trip.Path.COMPILED, Trip.Path.LEAVES)
                .doesNotContain(Trip.Path.SENT_AS_JSON);
    }

    @ParameterizedTest
    @NullSource
    @EnumSource(
            names = {
                "FORCE_LAZY_LOADING",
                "SERIALIZE_IDENTIFIER_FOR_LAZY_NOT_LOADED_OBJECTS",
                "REPLACE_PERSISTENT_COLLECTIONS"
            })
    void hibernateLoadsNoMoreAndNoLessThanForJson(Hibernate7Module.Feature feature) {
        ExactMapper mapper =
                mapperWith(feature == null ? new Hibernate7Module() : new Hibernate7Module().enable(feature));
        try (SessionFactory database = new HibernatePersistenceConfiguration("vets")
                        .managedClass(Vet.class)
                        .jdbcUrl("jdbc:h2:mem:vets")
                        .schemaToolingAction(Action.CREATE_DROP)
                        .createEntityManagerFactory();
                Session session = database.openSession()) {
            database.inTransaction(first -> first.persist(vet(2, first.merge(vet(1, null)))));
            for (boolean loaded : List.of(false, true)) {
                List<Vet> written = new ArrayList<>();
                Supplier<Object> found = () -> {
                    session.clear();
                    Vet vet = session.find(Vet.class, 2L);
                    Stream.of(vet.getSkills(), vet.getMentor())
                            .filter(part -> loaded)
                            .forEach(Hibernate::initialize);
                    written.add(vet);
                    return vet;
                };

                assertThat(same(mapper, found, VetDto.class).path()).isEqualTo(Trip.Path.COMPILED);
                assertThat(written)
                        .map(vet ->
                                Hibernate.isInitialized(vet.getSkills()) || Hibernate.isInitialized(vet.getMentor()))
                        .containsOnly(loaded || feature == Hibernate7Module.Feature.FORCE_LAZY_LOADING);
            }
        }
    }

    private static Vet vet(long id, Vet mentor) {
        Vet vet = new Vet();
        vet.setId(id);
        vet.setName("vet " + id);
        vet.setHired(new Date(id));
        vet.setSkills(new ArrayList<>(List.of("surgery", "dentistry")));
        vet.setMentor(mentor);
        return vet;
    }
}
