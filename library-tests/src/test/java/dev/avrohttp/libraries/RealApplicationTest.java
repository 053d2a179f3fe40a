package dev.avrohttp.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.math.BigDecimal;
import java.net.URI;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import lombok.Builder;
import lombok.Singular;
import lombok.Value;
import lombok.extern.jackson.Jacksonized;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.openapitools.jackson.nullable.JsonNullable;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PagedModel;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import shelter.client.ApiClient;
import shelter.client.Cat;
import shelter.client.Visit;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Classes as other libraries make them go as Avro over HTTP, and arrive as they do with the starter off. */
class RealApplicationTest {
    private static final String ON = "avro.http.automatic.enabled=true";
    private static final String OFF = "avro.http.enabled=false";
    private static final String NO_MODULES = "spring.jackson.find-and-add-modules=false";
    private static final String NO_LOGBOOK = LogbookTest.EXCLUDED;
    private static final String NO_DATABASE =
            NO_LOGBOOK + ",org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration";

    @Value
    @Builder
    @Jacksonized
    static class Ticket {
        String subjectOfTheTicket;

        @Builder.Default
        int priority = 3;

        @Singular
        List<String> watchers;
    }

    @Entity(name = "Owner")
    static class Owner {
        @Id
        public Long id;

        public String fullName;

        @OneToMany(mappedBy = "owner", cascade = CascadeType.ALL)
        public List<Pet> pets = new ArrayList<>();
    }

    @Entity(name = "Pet")
    static class Pet {
        @Id
        public Long id;

        public LocalDate dateOfBirth;

        @ManyToOne
        @JsonIgnore
        public Owner owner;
    }

    record TicketPage(List<Ticket> content, Integer totalPages, Map<String, Integer> page) {}

    private static List<Ticket> tickets() {
        return IntStream.range(0, 20)
                .mapToObj(i -> Ticket.builder()
                        .subjectOfTheTicket("ticket " + i)
                        .watcher("ada")
                        .build())
                .toList();
    }

    @RestController
    static class Desk {
        @PostMapping("/tickets")
        List<Ticket> tickets(@RequestBody List<Ticket> tickets) {
            return tickets;
        }

        @PostMapping("/parcels")
        List<Parcel> parcels(@RequestBody List<Parcel> parcels) {
            return parcels;
        }

        @GetMapping("/page")
        Page<Ticket> page() {
            return new PageImpl<>(RealApplicationTest.tickets(), PageRequest.of(1, 20, Sort.by("priority")), 95);
        }

        @GetMapping("/model")
        PagedModel<Ticket> model() {
            return new PagedModel<>(page());
        }
    }

    @RestController
    static class Everyday {

        record Entry(
                @JsonFormat(pattern = "yyyy-MM-dd") Date day,
                URI link,
                Locale language,
                Currency currency,
                JsonNullable<String> note) {}

        record Diary(List<Entry> entries) {}

        private final Diary diary = new Diary(Collections.nCopies(
                20,
                new Entry(
                        new Date(0),
                        URI.create("file:/a"),
                        Locale.JAPAN,
                        Currency.getInstance("EUR"),
                        JsonNullable.undefined())));

        @GetMapping("/optional")
        Optional<Diary> optional() {
            return Optional.of(diary);
        }

        @GetMapping({"/envelope", "/tree"})
        Map<String, Object> envelope() {
            return Map.of("data", diary.entries(), "total", 20);
        }
    }

    @RestController
    @AutoConfigurationPackage
    static class Clinic implements shelter.server.VisitsApi {
        private final EntityManager entities;

        Clinic(EntityManager entities) {
            this.entities = entities;
        }

        @GetMapping("/owner")
        @Transactional
        public Owner owner() {
            Owner owner = new Owner();
            owner.id = 1L;
            owner.fullName = "Ada";
            for (long id = 0; id < 20; id++) {
                Pet pet = new Pet();
                pet.id = id;
                pet.dateOfBirth = LocalDate.ofEpochDay(id);
                pet.owner = owner;
                owner.pets.add(pet);
            }
            entities.merge(owner);
            entities.flush();
            entities.clear();
            // Its pets are loaded lazily, as the answer is written.
            return entities.find(Owner.class, 1L);
        }

        @Override
        public ResponseEntity<List<shelter.server.Visit>> book(List<shelter.server.Visit> visits) {
            return ResponseEntity.ok(visits);
        }
    }

    /** Makes a call until it is warm. The last one has to cross the wire as Avro in each of the given directions. */
    private static void same(
            App server,
            App referee,
            App caller,
            App plainCaller,
            int directions,
            BiFunction<RestClient.Builder, String, Object> call) {
        String expected = Trip.dump(call.apply(plainCaller.bean(RestClient.Builder.class), referee.url()));
        double before = 0;
        for (int i = 0; i < 4; i++) {
            before = caller.count("avro.http.payload.size", "format", "avro-exact");
            assertThat(Trip.dump(call.apply(caller.bean(RestClient.Builder.class), server.url())))
                    .isEqualTo(expected);
        }
        assertThat(caller.count("avro.http.payload.size", "format", "avro-exact") - before)
                .as(expected)
                .isEqualTo(directions);
    }

    @ParameterizedTest
    @CsvSource({"MVC,direct", "MVC,via-dto", "WEBFLUX,direct"})
    void kotlinLombokAndPages(Stack stack, String pages) {
        String mode = "spring.data.web.pageable.serialization-mode=" + pages;
        try (App server = App.start(stack, List.of(Desk.class), ON, mode, NO_DATABASE);
                App referee = App.start(stack, List.of(Desk.class), OFF, mode, NO_DATABASE);
                App caller = App.start(null, List.of(), ON, NO_DATABASE);
                App plainCaller = App.start(null, List.of(), OFF, NO_DATABASE)) {
            same(
                    server,
                    referee,
                    caller,
                    plainCaller,
                    2,
                    (client, url) -> client.build()
                            .post()
                            .uri(url + "/tickets")
                            .body(tickets())
                            .retrieve()
                            .body(Ticket[].class));
            same(
                    server,
                    referee,
                    caller,
                    plainCaller,
                    2,
                    (client, url) -> client.build()
                            .post()
                            .uri(url + "/parcels")
                            .body(KotlinValues.parcels().toArray(Parcel[]::new))
                            .retrieve()
                            .body(Parcel[].class));
            for (String path : List.of("/page", "/model")) {
                same(
                        server,
                        referee,
                        caller,
                        plainCaller,
                        1,
                        (client, url) ->
                                client.build().get().uri(url + path).retrieve().body(TicketPage.class));
            }
        }
    }

    /** Boot registers Blackbird, the Hibernate module and that of JsonNullable, since they are on the class path. */
    @ParameterizedTest
    @EnumSource(Stack.class)
    void everydayResultsWithThreeModules(Stack stack) {
        try (App server = App.start(stack, List.of(Everyday.class), ON, NO_DATABASE);
                App referee = App.start(stack, List.of(Everyday.class), OFF, NO_DATABASE);
                App caller = App.start(null, List.of(), ON, NO_DATABASE);
                App plainCaller = App.start(null, List.of(), OFF, NO_DATABASE)) {
            assertThat(server.bean(JsonMapper.class).registeredModules())
                    .map(module -> module.getClass().getSimpleName())
                    .contains("BlackbirdModule", "Hibernate7Module", "JsonNullableJackson3Module");
            Map.of("/optional", Everyday.Diary.class, "/envelope", Map.class, "/tree", JsonNode.class)
                    .forEach((path, type) -> same(
                            server,
                            referee,
                            caller,
                            plainCaller,
                            1,
                            (client, url) -> client.build()
                                    .get()
                                    .uri(url + path)
                                    .retrieve()
                                    .body(type)));
        }
    }

    @Test
    void entitiesAndTheCodeOfOpenApiGenerator() {
        List<Visit> visits = IntStream.range(0, 10)
                .mapToObj(i -> new Visit()
                        .id(new UUID(1, i))
                        .startsAt(OffsetDateTime.parse("2026-03-01T00:30+02:00"))
                        .status(Visit.StatusEnum.IN_PROGRESS)
                        .fee(new BigDecimal("2.50"))
                        .animal(new Cat().lives(i).name("cat " + i)))
                .toList();
        try (App server = App.start(Stack.MVC, List.of(Clinic.class), ON, NO_LOGBOOK, NO_MODULES);
                App referee = App.start(Stack.MVC, List.of(Clinic.class), OFF, NO_LOGBOOK, NO_MODULES);
                App caller = App.start(null, List.of(), ON, NO_DATABASE);
                App plainCaller = App.start(null, List.of(), OFF, NO_DATABASE)) {
            same(
                    server,
                    referee,
                    caller,
                    plainCaller,
                    1,
                    (client, url) ->
                            client.build().get().uri(url + "/owner").retrieve().body(Owner.class));
            same(
                    server,
                    referee,
                    caller,
                    plainCaller,
                    2,
                    (client, url) ->
                            new shelter.client.VisitsApi(new ApiClient(client.build()).setBasePath(url)).book(visits));
        }
    }
}
