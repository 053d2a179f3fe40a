package dev.avrohttp.benchmarks;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The events and seats of a concert hall, as in {@code citm_catalog}. */
public record Catalog(
        Map<String, String> areaNames,
        Map<String, String> audienceSubCategoryNames,
        Map<String, String> blockNames,
        Map<String, Event> events,
        List<Performance> performances,
        Map<String, String> seatCategoryNames,
        Map<String, String> subTopicNames,
        Map<String, String> subjectNames,
        Map<String, String> topicNames,
        Map<String, List<Long>> topicSubTopics,
        Map<String, String> venueNames) {

    public record Event(
            @Nullable String description,
            long id,
            @Nullable String logo,
            String name,
            List<Long> subTopicIds,
            @Nullable String subjectCode,
            @Nullable String subtitle,
            List<Long> topicIds) {}

    public record Performance(
            long eventId,
            long id,
            @Nullable String logo,
            @Nullable String name,
            List<Price> prices,
            List<SeatCategory> seatCategories,
            @Nullable String seatMapImage,
            long start,
            String venueCode) {}

    public record Price(int amount, long audienceSubCategoryId, long seatCategoryId) {}

    public record SeatCategory(List<Area> areas, long seatCategoryId) {}

    public record Area(long areaId, List<Long> blockIds) {}
}
