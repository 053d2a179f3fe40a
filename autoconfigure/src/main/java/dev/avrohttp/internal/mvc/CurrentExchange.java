package dev.avrohttp.internal.mvc;

import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Negotiation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.Enumeration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** What a converter needs of the request in hand, which Spring MVC does not pass to it. */
final class CurrentExchange {
    private static final List<MediaType> WITHOUT_SYNONYMS = Format.SERVER_TYPES.subList(0, 3);

    private CurrentExchange() {}

    @SuppressWarnings("unchecked")
    static @Nullable Negotiation negotiation(HttpHeaders response) {
        if (!(RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current)) {
            return null;
        }
        HttpServletRequest request = current.getRequest();
        return new Negotiation(new ServletServerHttpRequest(request).getHeaders(), response, (Collection<MediaType>)
                request.getAttribute(org.springframework.web.servlet.HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE));
    }

    /** Spring weighs each offered type against each accepted one, so the synonyms are offered only to a request that may name one. */
    static List<MediaType> offeredTypes() {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            for (Enumeration<String> values = current.getRequest().getHeaders(HttpHeaders.ACCEPT);
                    values.hasMoreElements(); ) {
                String accept = values.nextElement().toLowerCase(Locale.ROOT);
                if (accept.contains("avro/") || accept.contains("avro-")) {
                    return Format.SERVER_TYPES;
                }
            }
        }
        return WITHOUT_SYNONYMS;
    }

    static boolean isError() {
        HttpServletResponse response =
                RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                        ? current.getResponse()
                        : null;
        return response != null && response.getStatus() >= HttpServletResponse.SC_BAD_REQUEST;
    }
}
