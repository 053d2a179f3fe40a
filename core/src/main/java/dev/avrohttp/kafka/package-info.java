/** Kafka serialization in Confluent's wire format. */
@NullMarked
package dev.avrohttp.kafka;

import org.jspecify.annotations.NullMarked;
