package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

/** A handler that moves, copies and swaps the items of several orders. Only the writer's schema has an item's colour. */
class LosslessMovesTest {
    private static final BodyType LIST = new BodyType.Generated(BodyType.Kind.LIST, Order.class, true);

    private final Wire wire = Wire.create();

    private static dev.avrohttp.fixture.v2.Order order(String... items) {
        dev.avrohttp.fixture.v2.Order order = Fixtures.newer("a");
        order.setItems(Stream.of(items)
                .map(item -> new dev.avrohttp.fixture.v2.Item(item.split(" ")[0], item.split(" ")[1], 1))
                .toList());
        return order;
    }

    @SuppressWarnings("unchecked")
    private List<Lossless<Order>> read(BodyType type, dev.avrohttp.fixture.v2.Order... orders) {
        return (List<Lossless<Order>>) wire.read(type, Wire.CONTAINER, Stock.container(orders));
    }

    private static List<Item> items(List<Lossless<Order>> body, int order) {
        return body.get(order).get().getItems();
    }

    private List<List<String>> written(List<Lossless<Order>> body) {
        return Stock.records(wire.write(body, Wire.CONTAINER)).stream()
                .map(order -> ((List<?>) order.get("items"))
                        .stream()
                                .map(item ->
                                        ((GenericRecord) item).get("colour") + " " + ((GenericRecord) item).get("sku"))
                                .toList())
                .toList();
    }

    @Test
    void anItemOrAWholeListThatMovesToAnotherRecordKeepsItsFields() {
        List<Lossless<Order>> body = read(LIST, order("red k", "green m"), order("blue k"));
        items(body, 1).add(items(body, 0).remove(0));
        assertThat(written(body)).containsExactly(List.of("green m"), List.of("blue k", "red k"));
        List<Item> first = items(body, 0);
        body.get(0).get().setItems(items(body, 1));
        body.get(1).get().setItems(first);
        assertThat(written(body)).containsExactly(List.of("blue k", "red k"), List.of("green m"));
    }

    @Test
    void aCopyInAnotherRecordFailsWithTheField() {
        List<Lossless<Order>> body = read(LIST, order("red k"), order());
        items(body, 1).add(new Item("k", 1));
        Wire.assertRefused(() -> written(body), 500, "$[1].items[0].colour would be lost", "a copy");
    }

    @Test
    void anItemFromAnotherBodyOrAnotherRecordOfAStreamFailsWithTheField() {
        List<Lossless<Order>> body = read(LIST, order());
        items(body, 0).add(items(read(LIST, order("red k")), 0).get(0));
        Wire.assertRefused(() -> written(body), 500, "$[0].items[0].colour would be lost", "another body");

        List<Lossless<Order>> stream = read(LIST.as(BodyType.Kind.STREAM), order("red k"), order());
        items(stream, 1).add(items(stream, 0).remove(0));
        Wire.assertRefused(() -> written(stream), 500, "$[1].items[0].colour would be lost");
    }

    @Test
    void anItemFromAnotherBodyThatHadNothingUnknownIsTaken() {
        List<Lossless<Order>> body = read(LIST, order());
        items(body, 0).add(items(read(LIST, Fixtures.newerStripped("b")), 0).get(0));
        assertThat(written(body)).containsExactly(List.of("null k"));
    }

    /** Each sku arrives once, so every item that is written has one right colour. */
    @Test
    void everyItemKeepsItsOwnColourOrWritingFails() {
        int copiesKept = 0;
        int failures = 0;
        for (int seed = 0; seed < 2000; seed++) {
            Random random = new Random(seed);
            boolean copies = seed % 2 == 1;
            List<Lossless<Order>> body =
                    read(LIST, order("c0 0", "c1 1", "c2 2"), order("c3 3", "c4 4"), order("c5 5"));
            for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
                change(body, random, copies);
            }
            List<List<String>> expected = IntStream.range(0, 3)
                    .mapToObj(order -> items(body, order).stream()
                            .map(item -> "c" + item.getSku() + " " + item.getSku())
                            .toList())
                    .toList();
            try {
                assertThat(written(body)).as("seed " + seed).isEqualTo(expected);
                copiesKept += copies ? 1 : 0;
            } catch (Fault fault) {
                assertThat(copies)
                        .as("seed " + seed + " only moves items: " + fault.getMessage())
                        .isTrue();
                assertThat(fault.getPath()).matches("\\$\\[\\d]\\.items.*");
                failures++;
            }
        }
        assertThat(List.of(copiesKept, failures)).allMatch(count -> count > 100);
    }

    /** Items that look alike are told apart by identity alone. */
    @Test
    void itemsThatLookAlikeKeepTheirColoursThroughAnyMoves() {
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            List<Lossless<Order>> body =
                    read(LIST, order("c0 k", "c1 k"), order("c2 k", "c3 k"), order("c4 k", "c5 k"));
            Map<Item, String> colours = new IdentityHashMap<>();
            IntStream.range(0, 6).forEach(i -> colours.put(items(body, i / 2).get(i % 2), "c" + i + " k"));
            for (int steps = 1 + random.nextInt(6); steps > 0; steps--) {
                change(body, random, false);
            }
            assertThat(written(body))
                    .as("seed " + seed)
                    .isEqualTo(IntStream.range(0, 3)
                            .mapToObj(order -> items(body, order).stream()
                                    .map(colours::get)
                                    .toList())
                            .toList());
        }
    }

    private static void change(List<Lossless<Order>> body, Random random, boolean copies) {
        int source = random.nextInt(3);
        int target = random.nextInt(3);
        List<Item> from = items(body, source);
        List<Item> to = items(body, target);
        if (from.isEmpty()) {
            return;
        }
        int index = random.nextInt(from.size());
        Item held = from.get(index);
        Item item = copies && random.nextBoolean() ? new Item(held.getSku(), held.getQuantity()) : held;
        switch (random.nextInt(7)) {
            case 0 -> {
                from.remove(index);
                to.add(random.nextInt(to.size() + 1), item);
            }
            case 1 -> to.add(random.nextInt(to.size() + 1), item);
            case 2 -> from.set(index, to.isEmpty() ? item : to.set(random.nextInt(to.size()), item));
            case 3 -> from.set(index, item);
            case 4 -> from.remove(index);
            case 5 -> Collections.shuffle(from, random);
            default -> {
                body.get(source).get().setItems(random.nextBoolean() ? to : new ArrayList<>(to));
                body.get(target).get().setItems(from);
            }
        }
    }
}
