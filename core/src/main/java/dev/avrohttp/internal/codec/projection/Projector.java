package dev.avrohttp.internal.codec.projection;

import org.jspecify.annotations.Nullable;

/** Says which fields one body is to have, once its schema is known. */
public interface Projector {
    Projector NONE = new Projector() {
        @Override
        public <W> @Nullable W project(Projectable<W> whole) {
            return null;
        }
    };

    /** Returns the writer of the fields that the caller reads, or null if the body is to be whole. */
    <W> @Nullable W project(Projectable<W> whole);
}
