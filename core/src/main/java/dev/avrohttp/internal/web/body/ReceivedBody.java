package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.http.ContentCoding;

/** A response that may have crossed the wire in another form than its reader is given. The meters report the form on the wire. */
public interface ReceivedBody extends SchemaMemory {
    ContentCoding wireCoding(ContentCoding seen);

    long wireSize(long seen);

    RouteReport.Row row();

    /** The same response, for the reader of a type. */
    ReceivedBody readAs(BodyType target);
}
