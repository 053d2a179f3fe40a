package dev.avrohttp.benchmarks;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;

/** GeoJSON with polygons, as in {@code canada}. */
public record FeatureCollection(Type type, List<Feature> features) {

    public enum Type {
        @JsonProperty("FeatureCollection")
        COLLECTION,
        @JsonProperty("Feature")
        FEATURE,
        @JsonProperty("Polygon")
        POLYGON
    }

    public record Feature(Type type, Map<String, String> properties, Geometry geometry) {}

    public record Geometry(Type type, List<List<double[]>> coordinates) {}
}
