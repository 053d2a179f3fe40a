package dev.avrohttp.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.exact.AwkwardValues;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.module.kotlin.KotlinFeature;
import tools.jackson.module.kotlin.KotlinModule;

/** Kotlin's defaults, null checks, singletons and value classes come out as they do from JSON. */
class KotlinTest {
    private static ExactMapper mapper(KotlinFeature feature) {
        return new ExactMapper(JsonMapper.builder()
                .addModule(new KotlinModule.Builder().enable(feature).build())
                .build());
    }

    @ParameterizedTest
    @EnumSource(names = {"StrictNullChecks", "NullIsSameAsDefault", "NullToEmptyCollection"})
    void absentAndNullPropertiesGetWhatJsonGives(KotlinFeature feature) {
        ExactMapper mapper = mapper(feature);
        AwkwardValues values = new AwkwardValues(new Random(1), 3);
        List<Trip> trips = Stream.of(SparseParcel.class, NullParcel.class)
                .flatMap(type -> Stream.generate(() -> values.of(ResolvableType.forClass(type)))
                        .limit(300))
                .map(value ->
                        Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(Parcel.class)))
                .toList();

        assertThat(trips)
                .allSatisfy(trip -> assertThat(trip.byAvro()).isEqualTo(trip.byJson()))
                .anyMatch(Trip::fails);
        assertThat(trips)
                .filteredOn(trip -> !trip.fails())
                .hasSizeGreaterThan(200)
                .noneMatch(trip -> trip.path() == Trip.Path.READ_AS_JSON);
    }

    @Test
    void valueClassesAndSingletonsArriveWhole() {
        ExactMapper mapper = mapper(KotlinFeature.SingletonSupport);
        for (Object value : List.of(
                KotlinValues.coded(),
                KotlinValues.parcels().get(1),
                KotlinValues.parcels().get(10))) {
            Trip trip = Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(value.getClass()));

            assertThat(trip.byAvro()).isEqualTo(trip.byJson()).doesNotStartWith("fails");
        }
    }
}
