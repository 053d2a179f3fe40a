package dev.avrohttp.benchmarks;

import java.util.List;
import java.util.Map;

/** The classes of callers that read a part of a real payload. */
final class PayloadReaders {
    /** For each body of the whole calls that is fetched: its payload, and the class that reads it. */
    static final Map<String, Reader> ALL = Map.of(
            "citm-part", new Reader("citm_catalog", Programme.class),
            "k8s-part", new Reader("k8s_replicasets", Overview.class),
            "k8s-all", new Reader("k8s_replicasets", ReplicaSetList.class));

    private PayloadReaders() {}

    record Reader(String payload, Class<?> type) {}

    public record Programme(List<Date> performances) {
        public record Date(long id, long start, String venueCode) {}
    }

    public record Overview(List<Item> items) {
        public record Item(Name metadata, ReplicaSetList.Status status) {}

        public record Name(String name, String namespace) {}
    }
}
