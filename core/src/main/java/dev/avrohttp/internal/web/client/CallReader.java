package dev.avrohttp.internal.web.client;

/**
 * Who will read a call's answer, as far as that is known before it is sent.
 *
 * @param client stands for the client, since each has converters of its own
 * @param type stands for the type that is read, and for how it is read
 */
public record CallReader(Object client, Object type) {}
