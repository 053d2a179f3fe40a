package dev.avrohttp.internal.web.body;

import com.fasterxml.jackson.annotation.JsonView;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/** Finds Jackson's views and filters. They choose properties for one call, so a body under one stays JSON. */
public final class JsonViews {
    private JsonViews() {}

    /** Whether a body is under a view or a filter, from its handler or from the hints of its call. */
    public static boolean appliesTo(ResolvableType declared, @Nullable Map<String, Object> hints) {
        return isDeclared(declared.getSource()) || isHinted(hints);
    }

    /** Whether a handler's parameter or result has a Jackson view. */
    public static boolean isDeclared(@Nullable Object source) {
        return source instanceof MethodParameter part
                && (part.getParameterIndex() < 0
                        ? part.hasMethodAnnotation(JsonView.class)
                        : part.hasParameterAnnotation(JsonView.class));
    }

    /** The hint with which Jackson's converter applies the view on a handler's result. */
    public static Map<String, Object> hintFor(MethodParameter result) {
        return Map.of(
                JsonView.class.getName(),
                Objects.requireNonNull(result.getMethodAnnotation(JsonView.class))
                        .value()[0]);
    }

    /** Whether the hints of one call name a view or a filter. Each of Spring's Jackson converters and codecs has its own keys. */
    public static boolean isHinted(@Nullable Map<String, Object> hints) {
        if (hints == null || hints.isEmpty()) {
            return false;
        }
        for (String key : hints.keySet()) {
            if (StringUtils.endsWithIgnoreCase(key, ".jsonview")
                    || StringUtils.endsWithIgnoreCase(key, ".filterprovider")) {
                return true;
            }
        }
        return false;
    }
}
