package dev.avrohttp.sample.order.compare;

/**
 * The result for one format and one size of order. Savings are in percent, and negative where the baseline is smaller.
 *
 * @param requestBytes the request's body; the two {@code saving} members and the packets are for this
 * @param exchangeBytes the request and the response with their headers
 * @param calls how many calls were timed
 */
record Row(
        int lines,
        String format,
        int requestBytes,
        long responseBytes,
        int requestPackets,
        double savingVsJson,
        double savingVsGzippedJson,
        double p50Millis,
        double p99Millis,
        String link,
        long exchangeBytes,
        double exchangeSavingVsJson,
        double exchangeSavingVsGzippedJson,
        int calls) {}
