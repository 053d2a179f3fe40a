package dev.avrohttp.autoconfigure;

import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import dev.avrohttp.internal.discovery.OrdinaryBodies;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.history.HistoryCheck;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Gives the ordinary classes their schemas, and checks all classes against their history. It waits for the other beans,
 * since only the finished server shows which mapper writes its JSON.
 */
record StartupCheck(
        DefaultAvroCodec codec,
        History history,
        Compatibility compatibility,
        RecordClasses generated,
        ConfigurableApplicationContext context)
        implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        useServersMapper();
        MarkedClasses classes = codec.types().marked();
        Map<Object, String> refusals = new LinkedHashMap<>();
        for (OrdinaryBodies.Use use : OrdinaryBodies.find(context.getBeanFactory(), context, classes::contains)) {
            String refusal = check(classes, use);
            if (refusal != null) {
                refusals.putIfAbsent(use.type(), refusal);
            }
        }
        if (!refusals.isEmpty()) {
            throw new UnsupportedClassException(String.join("\n", refusals.values()));
        }
        HistoryCheck.run(history, compatibility, generated::all, classes);
    }

    @SuppressWarnings("ReferenceEquality")
    private void useServersMapper() {
        ServerJson server = context.getBeanProvider(ServerJson.class).getIfUnique();
        Object json = server == null ? null : server.writer().get();
        Supplier<@Nullable Object> mapper =
                () -> json == null ? ApplicationMapper.ofBeans(context) : ApplicationMapper.requireOfWriter(json);
        codec.setDefaultMapper(mapper);
        Object early = codec.defaultMapperInUse();
        Object proper = early == null ? null : mapper.get();
        if (proper != null && proper != early) {
            throw new UnsupportedClassException(
                    "A bean used an ordinary class during start-up, and its schema came from another mapper than the one that writes the application's JSON. Pass that mapper to AvroCodec.Builder.mapper.");
        }
    }

    /** Returns why a marked class cannot be used where a method names an Avro type. Anywhere else it keeps the meaning of JSON. */
    private static @Nullable String check(MarkedClasses classes, OrdinaryBodies.Use use) {
        Class<?> raw = use.type().raw();
        boolean required = use.namesAvro() && MarkedClasses.isMarked(raw);
        if (use.view()) {
            String reason = use.type() + " cannot be an Avro body. " + use.method()
                    + " has a @JsonView on it. Use a class of its own for that view.";
            if (required) {
                return reason;
            }
            classes.keepAsJson(raw, reason);
        } else if (required) {
            try {
                classes.require(use.type());
            } catch (IllegalArgumentException refusal) {
                return refusal.getMessage() + (use.method() == null ? "" : " It is a body of " + use.method() + ".");
            }
        } else {
            classes.find(use.type());
        }
        return null;
    }
}
