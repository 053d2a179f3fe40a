package dev.avrohttp.internal.web.protocol;

/** Which end of a call this service is. */
public enum Side {
    SERVER,
    CLIENT
}
