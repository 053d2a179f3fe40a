package dev.avrohttp.calls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.HttpHeaders;
import org.springframework.util.DigestUtils;

/** What applications do with the bytes of a body, on either side of a call. A body is a string with one character for each byte. */
enum Onlooker {
    NONE,
    LOG,
    MASK,
    SANITISE,
    SIGN,
    RELABEL,
    BUFFER;

    static final String RELABELLED = "application/json;charset=UTF-8";

    /** What the onlookers of the current call have seen, in order. */
    static final List<String> SEEN = new CopyOnWriteArrayList<>();

    /** How many servlet filters have a request in hand. */
    static final AtomicInteger AT_WORK = new AtomicInteger();

    static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    boolean readsRequests() {
        return this == LOG || this == SANITISE || this == SIGN;
    }

    boolean readsAnswers() {
        return this == LOG || this == MASK || this == SIGN || this == BUFFER;
    }

    /** Notes a body with its label and any headers of the handshake, and returns what is passed on. */
    String see(String what, HttpHeaders headers, String body) {
        List<String> handshake = headers.headerNames().stream()
                .filter(name -> name.toLowerCase(Locale.ROOT).startsWith("avro"))
                .toList();
        // A server's answer is on its way to the wire, and has the wire's headers.
        SEEN.add(this + " " + what + " " + headers.getFirst("Content-Type")
                + (what.equals("server answer") ? "" : handshake) + body);
        return switch (this) {
            case MASK -> body.replace("hunter2", "*******");
            case SANITISE -> body.replace("<b>", "[b]");
            default -> body;
        };
    }

    static String signatureOf(String body) {
        return DigestUtils.md5DigestAsHex(bytes(body));
    }

    /** Whether a body has the signature that came with it, if any did. */
    boolean accepts(HttpHeaders headers, String body) {
        String signature = headers.getFirst("Signature");
        return this != SIGN || signature == null || signature.equals(signatureOf(body));
    }

    /** A call names the onlooker for each of a server's three places in a header. */
    static Onlooker at(int place, String header) {
        return header == null ? NONE : valueOf(header.split(",")[place]);
    }
}
