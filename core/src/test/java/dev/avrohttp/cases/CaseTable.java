package dev.avrohttp.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Generator;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;

/** Small inputs with their right results. Each runs on generic records, and on every setting of the generator, compiled and not. */
final class CaseTable {
    private final Map<String, Schema> readers = new LinkedHashMap<>();
    private final List<Row> rows = new ArrayList<>();

    private record Row(String name, String reader, BiConsumer<Wire, Class<?>> check) {}

    /** {@code check} gets no class for generic records. */
    void add(String name, String reader, BiConsumer<Wire, Class<?>> check) {
        readers.computeIfAbsent(reader, key -> Notation.schema(reader, "c" + readers.size()));
        rows.add(new Row(name, reader, check));
    }

    Input binary(String reader, String hex) {
        return new Input(reader, null, List.of(Wire.AVRO), Notation.hex(hex), hex);
    }

    Input evolved(String writer, String hex, String reader) {
        return new Input(
                reader, writer, List.of(Wire.AVRO, Wire.CONTAINER), Notation.hex(hex), hex + " from " + writer);
    }

    Input json(String reader, String body) {
        return bytes(reader, "", Notation.utf8(body), body);
    }

    Input bytes(String reader, String parameters, byte[] body, String name) {
        return new Input(reader, null, List.of(Wire.JSON + parameters, Wire.AVRO_JSON + parameters), body, name);
    }

    Input plain(String reader, String body) {
        return new Input(reader, null, List.of(Wire.JSON), Notation.utf8(body), "plain " + body);
    }

    Input avroJson(String reader, String body) {
        return new Input(reader, null, List.of(Wire.AVRO_JSON), Notation.utf8(body), "Avro JSON " + body);
    }

    final class Input {
        private final String reader;
        private final String writer;
        private final List<String> types;
        private final byte[] body;
        private final String name;

        Input(String reader, String writer, List<String> types, byte[] body, String name) {
            this.reader = reader;
            this.writer = writer;
            this.types = types;
            this.body = body;
            this.name = name + " as " + reader;
        }

        /** The record, shown as plain JSON; it must also come back the same from every format. */
        void gives(String expected) {
            satisfies((wire, record) -> assertGives(wire, record, expected));
        }

        private static void assertGives(Wire wire, GenericRecord record, String expected) {
            assertThat(wire.show(record).replaceAll("\\bc\\d+\\.", "")).isEqualTo(expected);
            BodyType own = BodyType.of(record instanceof SpecificRecord ? record.getClass() : null);
            for (String type : List.of(Wire.AVRO, Wire.JSON, Wire.AVRO_JSON)) {
                assertThat(wire.show(wire.read(
                                own, type + ";schema=" + Fixtures.id(record.getSchema()), wire.write(record, type))))
                        .isEqualTo(wire.show(record));
            }
        }

        void satisfies(BiConsumer<Wire, GenericRecord> check) {
            each((wire, read) -> check.accept(wire, read.get()));
        }

        void isRefused(int status, String... words) {
            each((wire, read) -> Wire.assertRefused(read::get, status, words));
        }

        /** A value outside its logical type is refused where the class converts it, and else passes unchanged. */
        void isRefusedIfConverted(String shown, String... words) {
            add(name, reader, (wire, target) -> {
                boolean converted = target != null
                        && BindingFactory.of(target).fields().stream()
                                .map(FieldBinding::binding)
                                .flatMap(binding -> binding instanceof UnionBinding union
                                        ? union.branches().stream()
                                        : Stream.of(binding))
                                .anyMatch(binding -> binding instanceof ScalarBinding scalar
                                        && scalar.converter() instanceof ValueConverter.Converted);
                Supplier<GenericRecord> read = () -> read(wire, target, types.get(0), body);
                if (converted) {
                    Wire.assertRefused(read::get, 400, words);
                } else {
                    assertGives(wire, read.get(), shown);
                }
            });
        }

        private void each(BiConsumer<Wire, Supplier<GenericRecord>> check) {
            add(name, reader, (wire, target) -> {
                // A generic record takes the writer's schema as it is.
                if (target != null || writer == null) {
                    types.forEach(type ->
                            bodies(type).forEach(bytes -> check.accept(wire, () -> read(wire, target, type, bytes))));
                }
            });
        }

        /** JSON that is all ASCII has a parser of its own, so it is also read after a comment that is not. */
        private List<byte[]> bodies(String type) {
            String text = new String(body, UTF_8);
            return type.contains("json") && text.matches("[\\p{Print}\\s]*")
                    ? List.of(body, ("/*é*/" + text).getBytes(UTF_8))
                    : List.of(body);
        }

        private GenericRecord read(Wire wire, Class<?> target, String type, byte[] bytes) {
            Schema written = writer == null
                    ? readers.get(reader)
                    : Notation.schema(writer, readers.get(reader).getNamespace());
            if (type.equals(Wire.CONTAINER)) {
                return (GenericRecord)
                        wire.read(BodyType.of(target), type, Stock.container(written, "null", List.of(bytes)));
            }
            String id =
                    writer == null && target != null ? "" : wire.know(written).substring(Wire.AVRO.length());
            return (GenericRecord) wire.read(BodyType.of(target), type + id, bytes);
        }
    }

    Stream<DynamicNode> tests() {
        List<String> order = List.copyOf(readers.keySet());
        Map<Generator, List<Class<?>>> classes = new LinkedHashMap<>();
        Generator.all().forEach(generator -> classes.put(generator, generator.classes(List.copyOf(readers.values()))));
        return rows.stream()
                .map(row -> DynamicTest.dynamicTest(row.name(), () -> {
                    run(row, "generic", true, null);
                    classes.forEach((generator, all) -> List.of(true, false)
                            .forEach(compiled -> run(
                                    row,
                                    generator + (compiled ? " compiled" : " interpreted"),
                                    compiled,
                                    all.get(order.indexOf(row.reader())))));
                }));
    }

    private static void run(Row row, String setting, boolean compiled, Class<?> target) {
        try {
            row.check().accept(Wire.create(compiled, Limits.DEFAULT), target);
        } catch (AssertionError | RuntimeException ex) {
            throw new AssertionError(row.name() + " on " + setting + ": " + ex, ex);
        }
    }
}
