package dev.avrohttp.web;

import dev.avrohttp.AvroRecord;
import dev.avrohttp.fixture.v1.Padded;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Handlers whose classes take far more memory than a body's data, and gzipped bodies of 1,300,000 items for them. */
@RestController
class CostlyClasses {
    private static final int ITEMS = 1_300_000;

    @AvroRecord
    public static class Costly {
        public int number;

        private final List<String> list = new ArrayList<>();
        private final Map<String, String> map = new HashMap<>();
        private final Set<String> set = new HashSet<>();
    }

    @PostMapping("/costly")
    String costly(@RequestBody List<Costly> items) {
        return String.valueOf(items.size());
    }

    @PostMapping("/padded")
    String padded(@RequestBody List<Padded> items) {
        return String.valueOf(items.size());
    }

    static byte[] container(String name) {
        return packed(
                "{'type':'array','items':" + Notation.named(name, "number:int") + "}",
                Notation.concat(Stock.varint(ITEMS), new byte[ITEMS + 1]));
    }

    static byte[] exactForm() {
        return packed(
                "[{'type':'array','items':[" + Notation.named("R0", "number:int") + "]}]",
                Notation.concat(new byte[1], Stock.varint(ITEMS), new byte[2 * ITEMS + 1]));
    }

    private static byte[] packed(String schema, byte[] datum) {
        return Stock.gzip(FuzzTargets.container(Notation.utf8(schema), datum));
    }
}
