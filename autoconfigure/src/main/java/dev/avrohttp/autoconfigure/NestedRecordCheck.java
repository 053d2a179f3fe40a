package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.jackson.AvroJacksonModule;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;

/** Warns at start-up if the server's JSON library cannot handle a record that is inside another value. */
final class NestedRecordCheck {

    private static final Log logger = LogFactory.getLog(AvroHttpAutoConfiguration.class);

    private NestedRecordCheck() {}

    static void run(ServerJson server, RecordClasses classes) {
        Object json = server.writer().get();
        if (json == null) {
            return;
        }
        String remedy = ClassPath.has("tools.jackson.databind.ObjectMapper") ? Jackson.remedy(json) : Jackson.SWITCH;
        if (remedy != null && classes.all().stream().anyMatch(GeneratedClasses::isRecord)) {
            logger.warn("JSON is written by a " + json.getClass().getSimpleName()
                    + " that cannot handle an Avro record inside a map, a page or another class. A record or a list of records as the whole body is not affected. To mend this, "
                    + remedy);
        }
    }

    private static final class Jackson {

        static final String SWITCH =
                "let Jackson 3 write JSON: add spring-boot-starter-jackson, and remove any spring.http.*.preferred-json-mapper property and any JSON converter of another library.";

        static @Nullable String remedy(Object json) {
            if (!(ApplicationMapper.ofWriter(json) instanceof ObjectMapper mapper)) {
                return SWITCH;
            }
            return mapper.registeredModules().stream().anyMatch(AvroJacksonModule.class::isInstance)
                    ? null
                    : "build its mapper with JsonMapper.builder().addModule(new AvroJacksonModule()).";
        }
    }
}
