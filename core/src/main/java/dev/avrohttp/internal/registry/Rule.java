package dev.avrohttp.internal.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** A rule that the registry asks clients to run. Data that skips one could be an unencrypted secret, or be taken for a decrypted one. */
public record Rule(String name, String type, String mode) {
    /** What a client does with a schema. */
    public enum Use {
        READ("READ", "WRITEREAD"),
        WRITE("WRITE", "WRITEREAD"),
        /** Reading a record as a later version. */
        UPGRADE("UPGRADE", "UPDOWN"),
        /** Reading a record as an earlier version. */
        DOWNGRADE("DOWNGRADE", "UPDOWN");

        private final String alone;
        private final String combined;

        Use(String alone, String combined) {
            this.alone = alone;
            this.combined = combined;
        }

        boolean needs(Rule rule) {
            return alone.equals(rule.mode()) || combined.equals(rule.mode());
        }
    }

    /** Leaves out the rules that are disabled, and those that only a gateway or the server runs. */
    static List<Rule> in(JsonNode entry) {
        List<Rule> rules = new ArrayList<>();
        JsonNode set = entry.path("ruleSet");
        if (!List.of("NONE", "GATEWAY", "SERVER").contains(set.path("enableAt").asText(""))) {
            for (String kind : List.of("domainRules", "encodingRules", "migrationRules")) {
                for (JsonNode rule : set.path(kind)) {
                    if (!rule.path("disabled").asBoolean(false)) {
                        rules.add(new Rule(
                                rule.path("name").asText(""),
                                rule.path("type").asText(""),
                                rule.path("mode").asText(kind.equals("migrationRules") ? "UPDOWN" : "WRITEREAD")));
                    }
                }
            }
        }
        return rules;
    }
}
