package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.server.ExactPolicy;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.HttpEntityMethodProcessor;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestResponseBodyMethodProcessor;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/**
 * Gives Spring MVC the exact form without touching its converters. Jackson's converter is chosen as ever, and advice at the two ends
 * of the application's own steps in for it. So advice that looks for that converter finds it.
 */
public final class ExactMvc implements HandlerInterceptor {
    private static final Log logger = LogFactory.getLog(ExactMvc.class);

    private final Supplier<AvroHttpContext> context;
    private volatile boolean advised;

    public ExactMvc(Supplier<AvroHttpContext> context) {
        this.context = new Lazy<>(context);
    }

    /** Spring has no way to add advice at the start of its chains, or to ask a chain for its hints. */
    public void advise(RequestMappingHandlerAdapter adapter) {
        Set<Object> processors = new LinkedHashSet<>();
        processors.addAll(Objects.requireNonNullElse(adapter.getArgumentResolvers(), List.of()));
        processors.addAll(Objects.requireNonNullElse(adapter.getReturnValueHandlers(), List.of()));
        try {
            for (Object listed : processors) {
                // Spring 7.1 has a handler in front of the one for entities.
                Object processor = listed.getClass().getSimpleName().equals("ResponseEntityReturnValueHandler")
                        ? field(listed, "httpEntityMethodProcessor")
                        : listed;
                if (processor instanceof RequestResponseBodyMethodProcessor
                        || processor instanceof HttpEntityMethodProcessor) {
                    Object chain = field(processor, "advice");
                    List<HttpMessageConverter<?>> converters = field(processor, "messageConverters");
                    List<Object> reading = field(chain, "requestBodyAdvice");
                    List<Object> writing = field(chain, "responseBodyAdvice");
                    reading.add(0, new ExactRequestAdvice.First());
                    reading.add(new ExactRequestAdvice(context, converters, (RequestBodyAdvice) chain));
                    writing.add(new ExactResponseAdvice(context, converters, (ResponseBodyAdvice<?>) chain));
                }
            }
            advised = true;
        } catch (RuntimeException unknownSpring) {
            logger.warn(
                    "This version of Spring does not let Avro HTTP stand in for JSON, so controllers go on with JSON.",
                    unknownSpring);
        }
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T field(Object owner, String name) {
        return (T) Objects.requireNonNull(new DirectFieldAccessor(owner).getPropertyValue(name));
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getAttribute(JsonRequest.ATTRIBUTE) instanceof JsonRequest shown
                && request.getDispatcherType() == DispatcherType.REQUEST) {
            ExactPolicy policy = new ExactPolicy(
                    context.get(), new ServletExchange(new ServletRequestAttributes(request, response)));
            try {
                policy.requireTakenBy(handler);
            } catch (Fault fault) {
                throw policy.refusal(fault);
            }
            if (advised
                    && handler instanceof HandlerMethod method
                    && Stream.of(method.getMethodParameters()).anyMatch(ExactPolicy::isBody)) {
                shown.showWire();
            } else {
                ExactRequestAdvice.check(shown.content, policy);
            }
            policy.markRead();
        }
        return true;
    }

    /** The type that Spring MVC gives a converter. */
    static ResolvableType withoutWrappers(ResolvableType declared) {
        ResolvableType type = Optional.class.isAssignableFrom(declared.toClass()) ? declared.getNested(2) : declared;
        return HttpEntity.class.isAssignableFrom(type.toClass()) ? type.getNested(2) : type;
    }

    /**
     * Advice is told only the class of the converter that Spring has chosen. Returns the first of that class, if it is Spring's own
     * for JSON and takes JSON, so that Spring cannot have passed it over.
     */
    static @Nullable HttpMessageConverter<?> chosen(Class<?> type, List<HttpMessageConverter<?>> converters) {
        for (HttpMessageConverter<?> converter : converters) {
            if (converter.getClass() == type) {
                return ExactFraming.isSpringsJson(type)
                                && converter.getSupportedMediaTypes().contains(MediaType.APPLICATION_JSON)
                        ? converter
                        : null;
            }
        }
        return null;
    }
}
