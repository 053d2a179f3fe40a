package dev.avrohttp.sample.order.compare;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.sample.model.Order;
import dev.avrohttp.spring.AvroHttpSetup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.client.RestClient;

/** A client for each variant, all of which call through one relay. An application would have one client, and set properties. */
final class LinkedClients implements AutoCloseable {
    private static final String DICTIONARY = "META-INF/avro/dictionaries/orders.zdict";

    private final Relay relay;
    private final Map<Variant, MeasuredClient> clients = new EnumMap<>(Variant.class);

    /** {@code automatic} is the application's codec, whose properties turn automatic mode on. */
    LinkedClients(URI confirmations, Link link, AvroCodec automatic) {
        relay = new Relay(confirmations, link);
        for (Variant variant : Variant.values()) {
            clients.put(
                    variant,
                    new MeasuredClient(
                            AvroHttpSetup.restClient(RestClient.builder(), codec(variant, automatic)), relay.url()));
        }
    }

    private static AvroCodec codec(Variant variant, AvroCodec automatic) {
        return switch (variant) {
            case AUTOMATIC -> automatic;
            case AVRO_ZSTD ->
                AvroCodec.builder().compression(true).compressionMinSize(0).build();
            case AVRO_DICTIONARY ->
                AvroCodec.builder().compression(true).dictionary(dictionary()).build();
            default -> AvroCodec.create();
        };
    }

    private static byte[] dictionary() {
        try {
            return new ClassPathResource(DICTIONARY, LinkedClients.class.getClassLoader()).getContentAsByteArray();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** {@code bytes} is all that the call sent and received, with its headers. */
    record Exchange(int requestBytes, long responseBytes, long bytes, double millis) {}

    /** One call at a time, since the relay's count is shared. */
    Exchange send(Order order, Variant variant) {
        long before = relay.bytes();
        MeasuredClient.Call call = Objects.requireNonNull(clients.get(variant)).send(order, variant);
        return new Exchange(call.requestBytes(), call.responseBytes(), relay.bytes() - before, call.millis());
    }

    @Override
    public void close() throws IOException {
        relay.close();
    }
}
