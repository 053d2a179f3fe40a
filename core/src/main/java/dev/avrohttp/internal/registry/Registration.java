package dev.avrohttp.internal.registry;

/**
 * How a writer finds its schema under a subject.
 *
 * @param register whether a schema that is not there is added
 * @param normalize whether the registry is asked to normalize the schema first
 * @param stringHints whether the generator's {@code avro.java.string} marks stay in the schema's text
 * @param inUnion whether a union that has the schema as a branch will do
 */
public record Registration(boolean register, boolean normalize, boolean stringHints, boolean inUnion) {}
