package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.server.ExactExchange;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.AbstractMessageConverterMethodProcessor;
import org.springframework.web.servlet.mvc.method.annotation.HttpEntityMethodProcessor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestResponseBodyMethodProcessor;

/**
 * Gives Spring MVC the exact form without touching its converters. Jackson's converter is chosen as ever, and {@link ExactBodyAdvice} steps
 * in for it after the application's own advice. So advice that looks for that converter finds it.
 */
public final class ExactMvc implements HandlerInterceptor {
    private static final Log logger = LogFactory.getLog(ExactMvc.class);

    private final Supplier<AvroHttpContext> context;

    private final Map<Method, Boolean> advisedMethods = new ConcurrentHashMap<>();
    private volatile List<HandlerMethodArgumentResolver> resolvers = List.of();

    public ExactMvc(Supplier<AvroHttpContext> context) {
        this.context = new Lazy<>(context);
    }

    /** Spring has no way to add advice at the start of its chains, or to ask a chain for its hints. */
    public void advise(RequestMappingHandlerAdapter adapter) {
        Set<Object> processors = new LinkedHashSet<>();
        processors.addAll(Objects.requireNonNullElse(adapter.getArgumentResolvers(), List.of()));
        processors.addAll(Objects.requireNonNullElse(adapter.getReturnValueHandlers(), List.of()));
        Set<Object> advised = new HashSet<>();
        try {
            Method disposition = AbstractMessageConverterMethodProcessor.class.getDeclaredMethod(
                    "addContentDispositionHeader", ServletServerHttpRequest.class, ServletServerHttpResponse.class);
            disposition.setAccessible(true);
            for (Object listed : processors) {
                // Spring 7.1 has a handler in front of the one for entities.
                Object processor = listed.getClass().getSimpleName().equals("ResponseEntityReturnValueHandler")
                        ? field(listed, "httpEntityMethodProcessor")
                        : listed;
                if (processor instanceof RequestResponseBodyMethodProcessor
                        || processor instanceof HttpEntityMethodProcessor) {
                    Object chain = field(processor, "advice");
                    ExactBodyAdvice advice = new ExactBodyAdvice(
                            context,
                            field(processor, "messageConverters"),
                            chain,
                            (request, response) ->
                                    ReflectionUtils.invokeMethod(disposition, processor, request, response));
                    List<Object> reading = field(chain, "requestBodyAdvice");
                    List<Object> writing = field(chain, "responseBodyAdvice");
                    reading.add(0, new ExactBodyAdvice.First());
                    reading.add(advice);
                    writing.add(advice);
                    advised.add(processor);
                }
            }
            List<HandlerMethodArgumentResolver> all = new ArrayList<>();
            for (HandlerMethodArgumentResolver resolver : Objects.requireNonNull(adapter.getArgumentResolvers())) {
                // Spring's own stays in the list, for whoever looks for it there.
                all.addAll(
                        advised.contains(resolver)
                                ? List.of(new ExactArgumentResolver(resolver), resolver)
                                : List.of(resolver));
            }
            adapter.setArgumentResolvers(all);
            resolvers = all;
        } catch (RuntimeException | NoSuchMethodException unknownSpring) {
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
        if (request.getAttribute(ExactExchange.ATTRIBUTE) instanceof ServletExactExchange exchange
                && exchange.isWatched()
                && request.getDispatcherType() != DispatcherType.ERROR) {
            exchange.admit(new ServletExchange(new ServletRequestAttributes(request, response)), handler);
            if (handler instanceof HandlerMethod method && getsBodyFromAdvice(method)) {
                exchange.requireNotRefused();
            } else {
                exchange.releaseAsJson();
            }
        }
        return true;
    }

    /** Such a handler cannot run before the advice has, so its body can wait until the application's interceptors have let it pass. */
    private boolean getsBodyFromAdvice(HandlerMethod method) {
        Boolean known = advisedMethods.get(method.getMethod());
        if (known == null) {
            known = Stream.of(method.getMethodParameters())
                    .filter(JavaTypes::isBody)
                    .anyMatch(body -> resolvers.stream()
                            .filter(resolver -> resolver.supportsParameter(body))
                            .limit(1)
                            .anyMatch(ExactArgumentResolver.class::isInstance));
            advisedMethods.put(method.getMethod(), known);
        }
        return known;
    }
}
