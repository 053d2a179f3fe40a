package dev.avrohttp.autoconfigure;

import org.apache.avro.generic.GenericContainer;
import org.apache.avro.specific.AvroGenerated;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.avro.util.ClassSecurityValidator.ClassSecurityPredicate;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;

/** Avro refuses even the classes that it generated, in its builders and readers. This adds those, and no others, before any bean starts. */
final class GeneratedClassTrust implements BeanFactoryPostProcessor, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        synchronized (GeneratedClassTrust.class) {
            ClassSecurityPredicate existing = ClassSecurityValidator.getGlobal();
            if (!(existing instanceof AlsoGenerated)) {
                ClassSecurityValidator.setGlobal(new AlsoGenerated(existing));
            }
        }
    }

    /** It holds no class, and so no class loader. */
    private record AlsoGenerated(ClassSecurityPredicate existing) implements ClassSecurityPredicate {
        @Override
        public boolean isTrusted(Class<?> type) {
            return (type.getDeclaredAnnotation(AvroGenerated.class) != null
                            && GenericContainer.class.isAssignableFrom(type))
                    || existing.isTrusted(type);
        }

        @Override
        public void forbiddenClass(String name) {
            existing.forbiddenClass(name);
        }
    }
}
