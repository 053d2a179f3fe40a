package dev.avrohttp.web;

/** The two kinds of server. */
public enum Stack {
    MVC,
    WEBFLUX
}
