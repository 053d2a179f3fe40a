package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.lang.ref.WeakReference;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.BeanUtils;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;

/** A writer that has checked itself walks each value once, and sends what Jackson would have, whatever it meets. */
class WalkOnceTest {
    private ExactMapper mapper = new ExactMapper(new JsonMapper());

    /** Its content has no declared class. */
    static class Box {
        private final Supplier<Object> content;

        Box(Supplier<Object> content) {
            this.content = content;
        }

        public Object getContent() {
            return Parts.called("content", content.get());
        }
    }

    private Sending warm(Object value) {
        Sending sent = Sending.exact(mapper, value, null);
        for (int i = 0; i < 3; i++) {
            sent = Sending.exact(mapper, value, null);
        }
        assertThat(sent.written()).isNotNull();
        return sent;
    }

    /** Sends a value after one that has had the writer checked, and compares with Jackson. */
    private Sending once(Object first, Supplier<Object> values) {
        warm(first);
        Sending expected = Sending.byJackson(mapper, values.get(), null);
        Sending sent = Sending.exact(mapper, values.get(), null);
        assertThat(sent.text()).isEqualTo(expected.text());
        assertThat(sent.failure()).isEqualTo(expected.failure());
        assertThat(sent.calls()).isEqualTo(expected.calls());
        return sent;
    }

    private Sending onceInBox(Supplier<Object> content) {
        return once(new Box(() -> null), () -> {
            Object made = content.get();
            return new Box(() -> made);
        });
    }

    @Test
    void whatCanBeReadOnlyOnceGivesItsItems() {
        assertThat(onceInBox(Parts.Once::new).text()).contains("second");
        assertThat(onceInBox(() -> Map.of("rows", Stream.of(1, 2))).text()).contains("[1,2]");
        assertThat(onceInBox(() -> List.of(1, 2).iterator()).text()).contains("[1,2]");
        assertThat(Sending.exact(mapper, new Box(() -> null), null).reason()).isEqualTo(JsonReason.SINGLE_USE);
    }

    @Test
    void soDoesItInTheFirstBody() {
        Parts.Once content = new Parts.Once();

        assertThat(Sending.exact(mapper, new Box(() -> content), null).text()).contains("second");
    }

    @Test
    void aNewClassIsALeafInThisBodyAndCompiledInTheNext() {
        Sending first = onceInBox(() -> new ArrayList<>(List.of(new Parts.Base())));

        assertThat(first.written().firstLeaf()).isEqualTo("Box.content");
        Sending next = Sending.exact(mapper, new Box(() -> new ArrayList<>(List.of(new Parts.Base()))), null);
        assertThat(next.written().firstLeaf()).isNull();
    }

    @Test
    @Timeout(60)
    void aChainOfNewSubclassesRunsNoGetterMoreThanTwice(@TempDir Path folder) throws Exception {
        StringBuilder source = new StringBuilder("public class Link { public Link next; public int getId() { "
                + "return dev.avrohttp.exact.Parts.called(getClass().getName(), 1); }");
        IntStream.range(0, 10)
                .forEach(i -> source.append("public static class L" + i + " extends Link { public int x; }"));
        try (URLClassLoader loader = Sources.compile(folder, Map.of("Link", source + "}"))) {
            Object chain = null;
            for (int i = 0; i < 10; i++) {
                Object link = BeanUtils.instantiateClass(loader.loadClass("Link$L" + i));
                link.getClass().getField("next").set(link, chain);
                chain = link;
            }
            Sending sent = null;
            for (int call = 0; call < 12; call++) {
                sent = Sending.exact(mapper, chain, null);
                assertThat(sent.calls().values()).hasSize(10).allMatch(calls -> calls <= 2);
            }
            assertThat(sent.calls().values()).containsOnly(1);
            assertThat(sent.written().firstLeaf()).isNull();
        }
    }

    record Holder(Parts.Base base) {}

    @Test
    @Timeout(60)
    void aSubclassThatIsLoadedAgainIsWrittenAndIsNotKept(@TempDir Path folder) throws Exception {
        Sources.compile(
                        folder,
                        Map.of("Sub", "public class Sub extends dev.avrohttp.exact.Parts.Base { public int x; }"))
                .close();
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            try (URLClassLoader loader = Sources.load(folder)) {
                Holder holder = new Holder((Parts.Base) BeanUtils.instantiateClass(loader.loadClass("Sub")));
                assertThat(Sending.exact(mapper, holder, null).text()).contains("\"x\":0");
                loaders.add(new WeakReference<>(loader));
            }
        }
        mapper.mapper().clearCaches();

        // Jackson's writer of the property keeps up to eight.
        await().until(() -> {
            System.gc();
            return loaders.stream().filter(loader -> loader.get() != null).count() <= 8;
        });
    }

    record Code(int number) {
        @JsonValue
        int text() {
            return 1 / number;
        }
    }

    record Boxes(List<Box> boxes, Map<String, Box> named, Code code) {}

    @Test
    void aGetterThatThrowsFailsAsItDoesInJackson() {
        Box good = new Box(() -> null);
        Box bad = new Box(() -> {
            throw new IllegalStateException("closed");
        });
        for (Boxes value : List.of(
                new Boxes(List.of(good, bad), null, null),
                new Boxes(null, Map.of("k", bad), null),
                new Boxes(null, null, new Code(0)))) {
            Throwable thrown = once(new Boxes(null, null, null), () -> value).thrown();
            Throwable expected = Sending.byJackson(mapper, value, null).thrown();

            assertThat(thrown)
                    .hasRootCauseExactlyInstanceOf(
                            value.code() == null ? IllegalStateException.class : ArithmeticException.class);
            assertThat(thrown.getCause()).hasSameClassAs(expected.getCause());
            assertThat(thrown).hasMessage(expected.getMessage());
        }
    }

    static class Card {
        public Duration valid = Duration.ZERO;

        @JsonSerialize(converter = Parts.MaskingByOwner.class)
        public String number;
    }

    @Test
    void aConverterThatAsksForItsOwnerMasks() {
        Card card = new Card();
        card.number = "4111";

        assertThat(once(new Card(), () -> card).written()).isNotNull();
        assertThat(warm(card).text()).contains("***");
    }

    record Raw(@JsonRawValue String text) {}

    @Test
    void aLeafThatSpillsOverIsSentAsJson() {
        assertThat(once(new Raw("1"), () -> new Raw("1,\"more\":2")).reason()).isEqualTo(JsonReason.CONTEXT);
    }

    static class Node {
        public Node next;
        public Map<String, Object> more;

        static Node chain(int length) {
            Node node = new Node();
            node.next = length == 1 ? null : chain(length - 1);
            return node;
        }
    }

    @Test
    void theMappersLimitOnNestingHoldsInCompiledCodeAndInLeaves() {
        mapper = new ExactMapper(new JsonMapper(JsonFactory.builder()
                .streamWriteConstraints(
                        StreamWriteConstraints.builder().maxNestingDepth(5).build())
                .build()));
        Node leafy = Node.chain(3);
        leafy.next.next.more = Map.of("a", List.of(List.of(1)));

        assertThat(once(new Node(), () -> Node.chain(5)).written()).isNotNull();
        assertThat(once(new Node(), () -> Node.chain(6)).thrown()).isInstanceOf(StreamConstraintsException.class);
        assertThat(once(new Node(), () -> leafy).thrown()).isInstanceOf(StreamConstraintsException.class);
    }

    @Test
    void aBeanThatHoldsItselfIsTreatedAsJacksonTreatsIt() {
        Node loop = new Node();
        loop.next = loop;
        assertThat(once(new Node(), () -> loop).thrown()).hasMessageContaining("self-reference");

        mapper = new ExactMapper(JsonMapper.builder()
                .disable(SerializationFeature.FAIL_ON_SELF_REFERENCES)
                .enable(SerializationFeature.WRITE_SELF_REFERENCES_AS_NULL)
                .build());
        assertThat(once(new Node(), () -> loop).text()).contains("\"next\":null");
    }

    record Changing(Collection<String> items, Map<String, Integer> entries) {}

    /** These behave as a concurrent collection does that another thread is changing. */
    @ParameterizedTest
    @CsvSource({"0,2", "1,3", "3,1", "2,0"})
    void aCollectionThatChangesGivesTheItemsThatItHasHad(int before, int after) {
        Supplier<Object> values = () -> new Changing(
                new AbstractCollection<>() {
                    @Override
                    public Iterator<String> iterator() {
                        return Collections.nCopies(after, "a").iterator();
                    }

                    @Override
                    public int size() {
                        return before;
                    }
                },
                new AbstractMap<>() {
                    @Override
                    public Set<Map.Entry<String, Integer>> entrySet() {
                        return new AbstractSet<>() {
                            @Override
                            public Iterator<Map.Entry<String, Integer>> iterator() {
                                return IntStream.range(0, after)
                                        .mapToObj(i -> Map.entry(String.valueOf(i), i))
                                        .iterator();
                            }

                            @Override
                            public int size() {
                                return before;
                            }
                        };
                    }
                });
        warm(new Changing(null, null));
        Sending sent = Sending.exact(mapper, values.get(), null);

        Changing read = mapper.mapper().readValue(sent.text(), Changing.class);
        assertThat(read.items()).hasSize(after);
        assertThat(read.entries()).hasSize(after);
        assertThat(sent.reason()).isEqualTo(after < before ? JsonReason.CHANGED : null);
    }

    @Test
    void aKeyThatOnlyJacksonCanWriteIsLeftToIt() {
        assertThat(once(new Changing(null, null), () -> new Changing(null, Map.of("cut \ud83d", 1)))
                        .text())
                .contains("\\uD83D");
        assertThat(once(new Changing(null, null), () -> new Changing(null, Collections.singletonMap(null, 1)))
                        .thrown())
                .hasMessageContaining("Null key");
    }

    record First(Holder holder) {}

    record Second(Holder holder) {}

    @Test
    void whatOneTypeOfBodyLearnsIsNotInAnothersSchema() {
        byte[] before = warm(new Second(new Holder(new Parts.Base())))
                .written()
                .datum()
                .schema()
                .known()
                .text();
        Sending learned = warm(new First(new Holder(new Parts.Extended())));
        mapper = new ExactMapper(new JsonMapper());
        warm(new First(new Holder(new Parts.Extended())));

        assertThat(new String(learned.written().datum().schema().known().text(), UTF_8))
                .contains("further");
        assertThat(warm(new Second(new Holder(new Parts.Base())))
                        .written()
                        .datum()
                        .schema()
                        .known()
                        .text())
                .isEqualTo(before);
        assertThat(new String(before, UTF_8)).doesNotContain("further");
    }
}
