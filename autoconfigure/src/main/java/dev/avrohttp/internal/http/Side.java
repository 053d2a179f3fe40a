package dev.avrohttp.internal.http;

/** Which end of a call this service is. */
public enum Side {
    SERVER,
    CLIENT
}
