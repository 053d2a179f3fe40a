package dev.avrohttp.internal.marked;

/** Something in a class that no schema can honour. */
final class Unsupported extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** The remedy that suits any property. */
    static final String HIDE = "hide the property with @JsonIgnore";

    /** For example {@code ("$.note", "has a custom serializer", "Remove the serializer")}. */
    Unsupported(String path, String finding, String remedy) {
        super(
                (path.equals("$") ? "The class" : "The property " + path) + " " + finding + ". " + remedy
                        + (path.equals("$") ? "" : ", or " + HIDE) + ".",
                null,
                false,
                false);
    }
}
