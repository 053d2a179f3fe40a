package dev.avrohttp.spring;

import dev.avrohttp.AvroRequestException;
import java.util.List;
import org.apache.avro.generic.GenericRecord;
import org.springframework.core.ResolvableType;
import org.springframework.mock.http.MockHttpInputMessage;
import org.springframework.mock.http.client.MockClientHttpRequest;
import org.springframework.test.web.client.RequestMatcher;

/**
 * Expectations for {@code MockRestServiceServer}.
 *
 * <pre>{@code
 * server.expect(requestTo("/orders")).andExpect(AvroRequestMatchers.body(order)).andRespond(withSuccess());
 * }</pre>
 *
 * @since 0.2.0
 */
public final class AvroRequestMatchers {
    private AvroRequestMatchers() {}

    /** Expects a body that equals a record, or a list of records, in any format and framing. */
    public static RequestMatcher body(Object expected) {
        ResolvableType type = expected instanceof List<?> list
                ? ResolvableType.forClassWithGenerics(
                        List.class,
                        list.isEmpty() ? GenericRecord.class : list.get(0).getClass())
                : ResolvableType.forClass(expected.getClass());
        AvroHttpMessageConverter converter = new AvroHttpMessageConverter();
        return request -> {
            MockHttpInputMessage message = new MockHttpInputMessage(((MockClientHttpRequest) request).getBodyAsBytes());
            message.getHeaders().putAll(request.getHeaders());
            try {
                Object actual = converter.read(type, message, null);
                if (!expected.equals(actual)) {
                    throw new AssertionError("Request body expected:<" + expected + "> but was:<" + actual + ">");
                }
            } catch (AvroRequestException ex) {
                throw new AssertionError("The request body is not a " + type + ". " + ex.getReason(), ex);
            }
        };
    }
}
