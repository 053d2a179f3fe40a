package dev.avrohttp;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a Java record or a bean an Avro schema that you can publish or store. The schema has the properties that the
 * application's Jackson mapper sees, and the JSON stays Jackson's. The types that it reaches need no mark. For faster calls
 * between your own services, {@code avro.http.automatic.enabled} is enough.
 *
 * <pre>{@code
 * @AvroRecord
 * record Order(UUID id, BigDecimal total, Instant placedAt, List<Line> lines) {}
 * }</pre>
 *
 * <p>On a sealed interface or an abstract class it marks the subtypes too, and the schema is a union of them. On a nested
 * class or an enum it can set the type's name.
 *
 * @since 0.2.0
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface AvroRecord {

    /** The name in the schema, on which its writers and readers must agree. The default is the class's simple name. */
    String name() default "";

    /** The namespace in the schema. The default is the class's package, followed by any classes that enclose it. */
    String namespace() default "";

    /** Other names under which the type is read, such as the one that it had before it was renamed. */
    String[] aliases() default {};
}
