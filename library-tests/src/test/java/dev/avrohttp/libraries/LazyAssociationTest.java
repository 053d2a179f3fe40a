package dev.avrohttp.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** With projection, Hibernate does not load an association that the caller's class lacks. */
class LazyAssociationTest {
    private static final String AUTOMATIC = "avro.http.automatic.enabled=true";
    private static final int AUTHORS = 10;

    @Entity(name = "Author")
    static class Author {
        @Id
        public Long id;

        public String name;

        @ElementCollection
        public List<String> titles = new ArrayList<>();
    }

    record Name(String name) {}

    record Works(String name, List<String> titles) {}

    @RestController
    @AutoConfigurationPackage
    static class Library {
        private final EntityManager entities;

        Library(EntityManager entities) {
            this.entities = entities;
        }

        @Transactional
        public void fill() {
            for (long id = 0; id < AUTHORS; id++) {
                Author author = new Author();
                author.id = id;
                author.name = "Author " + id;
                author.titles.addAll(List.of("First", "Second"));
                entities.persist(author);
            }
        }

        /** The titles are loaded as the answer is written, with one query for each author. */
        @GetMapping("/authors")
        public List<Author> authors() {
            return entities.createQuery("from Author order by id", Author.class).getResultList();
        }
    }

    @Test
    void onlyACallerThatReadsTheTitlesCostsTheirQueries() {
        try (App app = App.start(
                Stack.MVC,
                List.of(Library.class),
                AUTOMATIC,
                LogbookTest.EXCLUDED,
                "avro.http.projection.enabled=true",
                "spring.jackson.find-and-add-modules=false",
                "spring.jpa.properties.hibernate.generate_statistics=true")) {
            app.bean(Library.class).fill();
            Statistics statistics = app.bean(EntityManagerFactory.class)
                    .unwrap(SessionFactory.class)
                    .getStatistics();
            RestClient client =
                    app.bean(RestClient.Builder.class).baseUrl(app.url()).build();
            List<Long> queries = new ArrayList<>();
            for (int turn = 0; turn < 3; turn++) {
                statistics.clear();
                assertThat(client.get().uri("/authors").retrieve().body(Name[].class))
                        .hasSize(AUTHORS)
                        .endsWith(new Name("Author 9"));
                queries.add(statistics.getPrepareStatementCount());
                statistics.clear();
                assertThat(client.get().uri("/authors").retrieve().body(Works[].class))
                        .endsWith(new Works("Author 9", List.of("First", "Second")));
                queries.add(statistics.getPrepareStatementCount());
            }

            assertThat(queries).containsExactly(11L, 11L, 1L, 11L, 1L, 11L);
        }
    }
}
