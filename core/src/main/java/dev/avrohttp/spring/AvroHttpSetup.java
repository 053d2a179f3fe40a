package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ConverterOrder;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.client.ForwardingProxy;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.blocking.ExactClientConverter;
import dev.avrohttp.internal.web.client.blocking.HandshakeInstaller;
import dev.avrohttp.internal.web.client.blocking.HandshakeInterceptor;
import dev.avrohttp.internal.web.server.servlet.ErrorBodyConverter;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.http.codec.CodecConfigurer;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/**
 * Sets up clients and servers that are built by hand. Those that Spring Boot builds need none of this.
 *
 * <pre>{@code
 * RestClient client = AvroHttpSetup.restClient(RestClient.builder()).baseUrl(url).build();
 * }</pre>
 *
 * <p>A client gets two things: a converter that reads and writes records, and the handshake, which sends a schema only when
 * the other side does not know it yet.
 *
 * <p>Each method has an overload that takes a codec. Pass the application's {@link AvroCodec} bean, so that its settings
 * and meters apply. Calling a method twice does no harm.
 *
 * @since 0.2.0
 */
public final class AvroHttpSetup {
    private AvroHttpSetup() {}

    /** The same as {@link #restClient(RestClient.Builder, AvroCodec)} with a new codec. */
    public static RestClient.Builder restClient(RestClient.Builder builder) {
        return restClient(builder, AvroCodec.create());
    }

    /**
     * Gives a builder the converter and the handshake.
     *
     * @return the builder to use from now on. It tells the handshake what each answer is read as, and keeps the handshake
     *     even if you set a request factory or interceptors later.
     */
    public static RestClient.Builder restClient(RestClient.Builder builder, AvroCodec codec) {
        if (ForwardingProxy.isProxy(builder)) {
            return builder;
        }
        AvroHttpMessageConverter converter = new AvroHttpMessageConverter(codec);
        Consumer<RestClient.Builder> install = target -> {
            HandshakeInstaller.orderConverters(target, all -> placeInClient(all, converter));
            HandshakeInstaller.install(target, new HandshakeInterceptor(Handshake.of(codec)));
        };
        // As a custom converter, it also writes the parts of a multipart body.
        HandshakeInstaller.configureConverters(builder, converters -> converters.addCustomConverter(converter));
        install.accept(builder);
        return HandshakeInstaller.onBuild(builder, install);
    }

    /** The same as {@link #restTemplate(RestTemplate, AvroCodec)} with a new codec. */
    @SuppressWarnings("removal")
    public static RestTemplate restTemplate(RestTemplate template) {
        return restTemplate(template, AvroCodec.create());
    }

    /**
     * Gives a template the converter and the handshake, and returns it. Call this last: a template whose request factory,
     * interceptors or buffering are set afterwards still works, but sends its schema with every request.
     */
    @SuppressWarnings("removal")
    public static RestTemplate restTemplate(RestTemplate template, AvroCodec codec) {
        List<HttpMessageConverter<?>> converters = template.getMessageConverters();
        AvroHttpMessageConverter converter = placeInClient(converters, new AvroHttpMessageConverter(codec));
        HandshakeInstaller.install(template, new HandshakeInterceptor(Handshake.of(converter.codec())));
        return template;
    }

    /** The same as {@link #webClient(WebClient.Builder, AvroCodec)} with a new codec. */
    public static WebClient.Builder webClient(WebClient.Builder builder) {
        return webClient(builder, AvroCodec.create());
    }

    /**
     * Gives a builder the reader, the writer and the handshake.
     *
     * @return the builder to use from now on. It tells the handshake what each answer is read as.
     */
    public static WebClient.Builder webClient(WebClient.Builder builder, AvroCodec codec) {
        return ReactiveSetup.webClient(builder, codec);
    }

    /** The same as {@link #codecs(CodecConfigurer, AvroCodec)} with a new codec. */
    public static void codecs(CodecConfigurer codecs) {
        codecs(codecs, AvroCodec.create());
    }

    /** Registers the reader and the writer with a WebFlux server, a {@code WebTestClient} or any other reactive client. */
    public static void codecs(CodecConfigurer codecs, AvroCodec codec) {
        ReactiveSetup.codecs(codecs, codec);
    }

    /** The same as {@link #serverConverters(List, AvroCodec)} with a new codec. */
    public static void serverConverters(List<HttpMessageConverter<?>> converters) {
        serverConverters(converters, AvroCodec.create());
    }

    /**
     * Adds the converter to a Spring MVC server's list, ahead of the JSON converter. The other converters of the list still
     * write errors, and any value that a {@code ResponseBodyAdvice} returns in place of a record.
     */
    public static void serverConverters(List<HttpMessageConverter<?>> converters, AvroCodec codec) {
        DelegateConverters others = new DelegateConverters(converters);
        ConverterOrder.place(
                converters,
                existing(converters, new AvroHttpMessageConverter(codec)).forServer(others));
        converters.removeIf(ErrorBodyConverter.class::isInstance);
        converters.add(new ErrorBodyConverter(others));
    }

    private static AvroHttpMessageConverter placeInClient(
            List<HttpMessageConverter<?>> converters, AvroHttpMessageConverter otherwise) {
        converters.removeIf(ExactClientConverter.class::isInstance);
        AvroHttpMessageConverter converter =
                existing(converters, otherwise).forClient(new DelegateConverters(converters));
        ConverterOrder.place(converters, converter);
        ExactClientConverter.install(converters, AvroHttpContext.of(converter.codec()));
        return converter;
    }

    /** A converter that the application has added keeps its codec. */
    private static AvroHttpMessageConverter existing(
            List<HttpMessageConverter<?>> converters, AvroHttpMessageConverter otherwise) {
        return converters.stream()
                .filter(AvroHttpMessageConverter.class::isInstance)
                .map(AvroHttpMessageConverter.class::cast)
                .findFirst()
                .orElse(otherwise);
    }
}
