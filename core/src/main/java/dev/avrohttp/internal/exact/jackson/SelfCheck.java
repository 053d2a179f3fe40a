package dev.avrohttp.internal.exact.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.Shape;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Holds the JSON that Jackson writes for a body, and finds where the exact form of the same body differs from it. */
final class SelfCheck extends OutputStream {
    /** The text is this service's own, so no size is too large. */
    private static final JsonFactory PARSERS = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private final Room room;
    private final List<byte[]> pieces = new ArrayList<>();
    private long size;

    SelfCheck(Room room) {
        this.room = room;
    }

    @Override
    public void write(int unit) {
        write(new byte[] {(byte) unit}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        size += length;
        pieces.add(Arrays.copyOfRange(bytes, from, from + length));
        if (!room.take(length, size)) {
            pieces.forEach(piece -> room.send(piece, 0, piece.length));
            pieces.clear();
        }
    }

    long size() {
        return size;
    }

    /** Jackson's JSON, as far as it has not left. */
    InputStream json() {
        return new SequenceInputStream(Collections.enumeration(
                pieces.stream().map(ByteArrayInputStream::new).toList()));
    }

    /** Returns the path of the first difference, or null if the two have the same tokens. */
    @Nullable
    String difference(ExactDatum datum) {
        if (hasBytesOf(datum.json())) {
            return null;
        }
        try (JsonParser expected = parser(json());
                JsonParser found = parser(datum.json())) {
            try {
                JsonToken token;
                do {
                    token = expected.nextToken();
                    if (token != found.nextToken()
                            || (token != null && !expected.getString().equals(found.getString()))) {
                        return pathOf(found.hasToken(JsonToken.END_OBJECT) ? expected : found, datum);
                    }
                } while (token != null);
                return null;
            } catch (JacksonException notJson) {
                return pathOf(found, datum);
            }
        }
    }

    /** The parser of bytes refuses half a surrogate pair in a name. */
    private static JsonParser parser(InputStream json) {
        return PARSERS.createParser(ObjectReadContext.empty(), new InputStreamReader(json, UTF_8));
    }

    private boolean hasBytesOf(InputStream other) {
        try {
            for (byte[] piece : pieces) {
                if (!Arrays.equals(piece, other.readNBytes(piece.length))) {
                    return false;
                }
            }
            return other.read() < 0;
        } catch (IOException ex) {
            return false;
        }
    }

    /** A map's key is data, and may be a secret. So a name is shown only if the schema has it. */
    private static String pathOf(JsonParser parser, ExactDatum datum) {
        Set<String> names = new HashSet<>();
        addNames(datum.schema().shape(), names, new HashSet<>());
        Deque<String> steps = new ArrayDeque<>();
        TokenStreamContext level = parser.streamReadContext();
        // A bracket has opened a level of its own.
        level = parser.currentToken() != null && parser.currentToken().isStructStart() ? level.getParent() : level;
        for (; !level.inRoot(); level = level.getParent()) {
            steps.push(level.inArray() ? "[]" : names.contains(level.currentName()) ? "." + level.currentName() : ".*");
        }
        return "$" + String.join("", steps);
    }

    /** The same for the place at which a walk has failed. */
    static String pathOf(List<ExactOutput.Position> path) {
        StringBuilder text = new StringBuilder("$");
        for (ExactOutput.Position position : path) {
            if (position.shape() instanceof Shape.Items) {
                text.append("[]");
            } else {
                text.append('.').append(position.shape() instanceof Shape.Members ? position.name() : "*");
            }
        }
        return text.toString();
    }

    private static void addNames(Shape shape, Set<String> names, Set<Shape> seen) {
        if (shape instanceof Shape.Choice choice) {
            choice.branches().forEach(branch -> addNames(branch, names, seen));
        } else if (shape instanceof Shape.Items items) {
            addNames(items.item(), names, seen);
        } else if (shape instanceof Shape.Entries entries) {
            addNames(entries.value(), names, seen);
        } else if (shape instanceof Shape.Members members && seen.add(members)) {
            for (Shape.Member member : members.all()) {
                names.add(member.name());
                addNames(member.shape(), names, seen);
            }
        }
    }
}
