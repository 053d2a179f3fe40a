package dev.avrohttp.compatibility;

/** Says which versions of a schema must be able to read each other's data. */
public enum Compatibility {
    /** Nothing is checked. */
    NONE,
    /** The current classes read what the previous version wrote. */
    BACKWARD,
    /** The current classes read what any earlier version wrote. */
    BACKWARD_TRANSITIVE,
    /** The previous version reads what the current classes write. */
    FORWARD,
    /** Every earlier version reads what the current classes write. */
    FORWARD_TRANSITIVE,
    /** Both {@link #BACKWARD} and {@link #FORWARD}. */
    FULL,
    /** Both {@link #BACKWARD_TRANSITIVE} and {@link #FORWARD_TRANSITIVE}. */
    FULL_TRANSITIVE
}
