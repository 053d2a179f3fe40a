package dev.avrohttp.benchmarks;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A patient's FHIR record, as in {@code synthea_fhir}. Five types of resource have classes, and all others are kept as they come. */
public record Bundle(String resourceType, String type, List<Entry> entry) {

    public record Entry(String fullUrl, Resource resource, Request request) {}

    public record Request(Method method, String url) {}

    public enum Method {
        POST,
        PUT
    }

    @JsonTypeInfo(
            use = JsonTypeInfo.Id.NAME,
            include = JsonTypeInfo.As.EXISTING_PROPERTY,
            property = "resourceType",
            visible = true,
            defaultImpl = Other.class)
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Observation.class, name = "Observation"),
        @JsonSubTypes.Type(value = Encounter.class, name = "Encounter"),
        @JsonSubTypes.Type(value = Procedure.class, name = "Procedure"),
        @JsonSubTypes.Type(value = Condition.class, name = "Condition"),
        @JsonSubTypes.Type(value = DiagnosticReport.class, name = "DiagnosticReport")
    })
    public interface Resource {}

    public record Other(
            String resourceType,
            String id,
            @JsonAnyGetter @JsonAnySetter Map<String, Object> further) implements Resource {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Observation(
            String resourceType,
            UUID id,
            String status,
            List<Concept> category,
            Concept code,
            Reference subject,
            Reference encounter,
            OffsetDateTime effectiveDateTime,
            OffsetDateTime issued,
            @Nullable Quantity valueQuantity,
            @Nullable Concept valueCodeableConcept,
            @Nullable List<Component> component)
            implements Resource {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Encounter(
            String resourceType,
            UUID id,
            String status,
            @JsonProperty("class") Coding kind,
            List<Concept> type,
            Reference subject,
            List<Participant> participant,
            Period period,
            Reference serviceProvider,
            @Nullable List<Concept> reasonCode)
            implements Resource {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Procedure(
            String resourceType,
            UUID id,
            String status,
            Concept code,
            Reference subject,
            Reference encounter,
            Period performedPeriod,
            @Nullable List<Reference> reasonReference)
            implements Resource {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Condition(
            String resourceType,
            UUID id,
            Concept clinicalStatus,
            Concept verificationStatus,
            Concept code,
            Reference subject,
            Reference encounter,
            OffsetDateTime onsetDateTime,
            OffsetDateTime recordedDate,
            @Nullable OffsetDateTime abatementDateTime)
            implements Resource {}

    public record DiagnosticReport(
            String resourceType,
            UUID id,
            String status,
            List<Concept> category,
            Concept code,
            Reference subject,
            Reference encounter,
            OffsetDateTime effectiveDateTime,
            OffsetDateTime issued,
            List<Reference> result)
            implements Resource {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Concept(List<Coding> coding, @Nullable String text) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Coding(
            String system, String code, @Nullable String display) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Reference(String reference, @Nullable String display) {}

    public record Quantity(BigDecimal value, String unit, String system, String code) {}

    public record Component(Concept code, Quantity valueQuantity) {}

    public record Participant(Reference individual) {}

    public record Period(OffsetDateTime start, OffsetDateTime end) {}
}
