/** Kafka messages in Confluent's wire format, and Confluent's settings. It needs no Spring. */
@NullMarked
package dev.avrohttp.internal.kafka;

import org.jspecify.annotations.NullMarked;
