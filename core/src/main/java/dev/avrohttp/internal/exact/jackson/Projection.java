package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes a schema without some of its properties. It is no plan of its own. It only lists, for each bean that loses a property, the writers
 * of those that stay. So every value that is sent is written by code that the self-check has seen.
 */
final class Projection {
    final ExactSchema schema;
    final SizeHint sizeHint = new SizeHint();

    private final IdentityHashMap<Shape.Members, MethodHandle> objects = new IdentityHashMap<>();

    Projection(SchemaWriter whole, FieldMask mask, KnownSchema projected) {
        this.schema = ExactSchema.of(new WriterSchema(projected, false));
        for (BeanPlans.Bean bean : whole.beans()) {
            int first = whole.exact.firstField(bean.shape);
            List<ValueWriter> kept = IntStream.range(0, bean.writers.size())
                    .filter(position -> mask.keeps(first + position))
                    .mapToObj(bean.writers::get)
                    .toList();
            if (kept.size() < bean.writers.size()) {
                objects.put(bean.shape, JitUnit.writing(new JitUnit(() -> JitUnit.sequence(kept))));
            }
        }
    }

    /** Writes the properties of an object that stay. Returns false, and has written nothing, if all of them do. */
    boolean write(Shape.Members shape, ExactOutput out, Object bean) throws Throwable {
        MethodHandle kept = objects.get(shape);
        if (kept == null) {
            return false;
        }
        out.isProjected = true;
        kept.invokeExact(out, bean);
        return true;
    }
}
