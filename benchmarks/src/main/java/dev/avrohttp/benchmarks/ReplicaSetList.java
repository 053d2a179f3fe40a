package dev.avrohttp.benchmarks;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A list from the Kubernetes API, as in {@code k8s_replicasets}. Its managed fields are free-form. */
public record ReplicaSetList(String apiVersion, String kind, Metadata metadata, List<ReplicaSet> items) {

    public record ReplicaSet(Metadata metadata, Spec spec, Status status) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Metadata(
            @Nullable String name,
            @Nullable String namespace,
            @Nullable UUID uid,
            @Nullable String resourceVersion,
            @Nullable Long generation,
            @Nullable OffsetDateTime creationTimestamp,
            @Nullable Map<String, String> labels,
            @Nullable Map<String, String> annotations,
            @Nullable List<Owner> ownerReferences,
            @Nullable List<ManagedFields> managedFields) {}

    public record Owner(
            String apiVersion, String kind, String name, UUID uid, boolean controller, boolean blockOwnerDeletion) {}

    public record ManagedFields(
            String apiVersion,
            String manager,
            Operation operation,
            OffsetDateTime time,
            String fieldsType,
            Map<String, Object> fieldsV1) {}

    public enum Operation {
        @JsonProperty("Apply")
        APPLY,
        @JsonProperty("Update")
        UPDATE
    }

    public record Spec(int replicas, Selector selector, Template template) {}

    public record Selector(Map<String, String> matchLabels) {}

    public record Template(Metadata metadata, PodSpec spec) {}

    public record PodSpec(
            List<Container> containers,
            String dnsPolicy,
            String restartPolicy,
            String schedulerName,
            Map<String, Object> securityContext,
            long terminationGracePeriodSeconds) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Container(
            String name,
            String image,
            String imagePullPolicy,
            @Nullable List<String> command,
            @Nullable List<String> args,
            Map<String, Map<String, String>> resources,
            String terminationMessagePath,
            String terminationMessagePolicy) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Status(
            int replicas,
            @Nullable Integer availableReplicas,
            @Nullable Integer fullyLabeledReplicas,
            @Nullable Integer readyReplicas,
            @Nullable Long observedGeneration) {}
}
