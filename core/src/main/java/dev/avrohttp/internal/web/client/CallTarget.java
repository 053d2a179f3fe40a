package dev.avrohttp.internal.web.client;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Where a call goes. Neither is asked for unless the call has to do with Avro. */
public interface CallTarget {
    Route route();

    /** Returns null while a client does not know it yet. */
    @Nullable
    URI address();
}
