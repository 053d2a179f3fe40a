package dev.avrohttp.internal.web.body;

/** Which end of a call this service is. */
public enum Side {
    SERVER,
    CLIENT
}
