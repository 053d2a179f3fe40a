package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.web.client.RestTemplate;

/**
 * Puts the handshake back in front of a template bean whose interceptors or request factory were set after it was
 * built, as Spring Cloud's load balancer sets them. It runs when all beans are ready, and before the web server starts.
 */
@SuppressWarnings("removal")
final class RestTemplateReinstaller implements SmartLifecycle {

    private final ConfigurableListableBeanFactory beans;
    private final AvroCodec codec;
    private volatile boolean running;

    RestTemplateReinstaller(ConfigurableListableBeanFactory beans, AvroCodec codec) {
        this.beans = beans;
        this.codec = codec;
    }

    @Override
    public void start() {
        running = true;
        for (String name : beans.getSingletonNames()) {
            if (beans.getSingleton(name) instanceof RestTemplate template
                    && template.getMessageConverters().stream().anyMatch(AvroHttpMessageConverter.class::isInstance)) {
                AvroHttpSetup.restTemplate(template, codec);
            }
        }
    }

    @Override
    public void stop() {
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }
}
