/** Avro bodies in Spring's servers and clients, with or without Spring Boot. */
@NullMarked
package dev.avrohttp.spring;

import org.jspecify.annotations.NullMarked;
