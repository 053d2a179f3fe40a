package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.ClassPathResource;
import org.springframework.mock.http.MockHttpInputMessage;

/** What version 0.2.0 wrote for a marked class is read, and written, byte for byte. */
class EarlierBodiesTest {
    private static final Stored STORED = new Stored(
            "größe",
            7,
            null,
            new BigDecimal("2.50"),
            Instant.parse("2026-03-01T00:30:00.123456789Z"),
            OffsetDateTime.parse("2026-03-01T00:30+02:00"),
            Role.ADMIN,
            List.of(new Part("a", Optional.of(1L))),
            Map.of("k", 0.5));

    private final AvroCodec codec = AvroCodec.create();
    private final AvroAdapter<Stored> adapter = codec.adapter(Stored.class);

    enum Role {
        USER,
        ADMIN
    }

    record Part(String name, Optional<Long> serial) {}

    @AvroRecord
    record Stored(
            String text,
            int count,
            String none,
            BigDecimal price,
            Instant at,
            OffsetDateTime local,
            Role role,
            List<Part> parts,
            Map<String, Double> ratios) {}

    @AvroRecord
    record Member(Set<Role> roles) {}

    private static byte[] kept(String name) throws IOException {
        return new ClassPathResource("version-2/" + name).getContentAsByteArray();
    }

    @Test
    void aDatumOpensWithNoSchemaGiven() throws IOException {
        assertThat(adapter.decode(kept("stored.datum"))).isEqualTo(STORED);
        assertThat(adapter.encode(STORED)).isEqualTo(kept("stored.datum"));
    }

    @Test
    void aContainerHasTheSameSchema() throws IOException {
        assertThat(adapter.readContainer(new ByteArrayInputStream(kept("stored.avro"))))
                .containsExactly(STORED);
        assertThat(new String(kept("stored.avro"), StandardCharsets.UTF_8))
                .contains(adapter.schema().toString());
    }

    @Test
    void aBodyOpensUnderTheTypeThatItWasSentWith() throws IOException {
        MockHttpInputMessage message = new MockHttpInputMessage(kept("stored.datum"));
        message.getHeaders().set("Content-Type", new String(kept("stored.type"), StandardCharsets.UTF_8));

        assertThat(new AvroHttpMessageConverter(codec).read(ResolvableType.forClass(Stored.class), message, null))
                .isEqualTo(STORED);
    }

    @Test
    void aSetOfConstantsIsTheSetThatJacksonMakes() {
        AvroAdapter<Member> members = codec.adapter(Member.class);

        assertThat(members.decode(members.encode(new Member(Set.of(Role.ADMIN))))
                        .roles())
                .isInstanceOf(EnumSet.class)
                .containsExactly(Role.ADMIN);
    }
}
