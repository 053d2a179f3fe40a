package dev.avrohttp.autoconfigure;

import org.apache.avro.generic.GenericContainer;
import org.apache.avro.specific.AvroGenerated;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.avro.util.ClassSecurityValidator.ClassSecurityPredicate;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/** Avro refuses even the classes that it generated, in its builders and readers. This adds those, and no others, before any bean starts. */
final class GeneratedClassTrust implements BeanFactoryPostProcessor, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        // Versions of Avro without the validator refuse no generated class.
        if (ClassUtils.isPresent(
                "org.apache.avro.util.ClassSecurityValidator", GeneratedClassTrust.class.getClassLoader())) {
            AlsoGenerated.install();
        }
    }

    /** It holds no class, and so no class loader. */
    private record AlsoGenerated(ClassSecurityPredicate existing) implements ClassSecurityPredicate {
        static synchronized void install() {
            ClassSecurityPredicate existing = ClassSecurityValidator.getGlobal();
            if (!(existing instanceof AlsoGenerated)) {
                ClassSecurityValidator.setGlobal(new AlsoGenerated(existing));
            }
        }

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
