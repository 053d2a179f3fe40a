package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.projection.FieldList;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.Projectable;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of the schemas that a type of body has had, and what writes it. */
final class SchemaWriter implements Projectable<Projection> {
    final ExactSchema exact;
    final WritePlan.Root root;

    /** How many classes had been learned when it was planned. */
    final int learned;

    final long weight;

    /** Whether one of its bodies has been compared with Jackson's JSON. */
    volatile boolean checked;

    /** Whether a property's JSON has been seen to depend on those before it. No property is left out then. */
    volatile boolean sharesState;

    private final Supplier<List<String>> fieldNames = new Lazy<>(this::nameFields);

    SchemaWriter(WritePlan plan, WritePlan.Root root, int learned) {
        this.exact = ExactSchema.of(root.shape());
        this.root = root;
        this.learned = learned;
        this.weight = plan.weight(exact);
    }

    /** A bean that no union had room for is not in the schema. */
    List<BeanPlans.Bean> beans() {
        return root.beans().stream()
                .filter(bean -> exact.records().containsKey(bean.shape))
                .toList();
    }

    @Override
    public KnownSchema schema() {
        return exact.known();
    }

    @Override
    public FieldList fields() {
        return exact.fields();
    }

    @Override
    public List<String> fieldNames() {
        return fieldNames.get();
    }

    /** The schema names no class, and an operator needs that. */
    private List<String> nameFields() {
        String[] names = new String[fields().size()];
        for (BeanPlans.Bean bean : beans()) {
            int number = exact.firstField(bean.shape);
            for (Shape.Member member : bean.shape.all()) {
                names[number++] = bean.key.type().getSimpleName() + "." + member.name();
            }
        }
        return List.of(names);
    }

    @Override
    public @Nullable String whyWhole() {
        if (sharesState) {
            return "it has object ids, or a serializer keeps an attribute, so one property's JSON depends on another";
        }
        return checked ? null : "the first body of a schema is compared with Jackson's JSON";
    }

    @Override
    public Projection project(FieldMask mask, KnownSchema projected) {
        return new Projection(this, mask, projected);
    }
}
