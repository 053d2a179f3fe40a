package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.GenericClass;
import org.apache.avro.AvroRuntimeException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.type.TypeFactory;

/** Describes ordinary classes as one Jackson mapper sees them. Load this only where Jackson's databind is present. */
public final class JacksonClasses implements ClassDescription.Source {

    private final MapperView view;
    private final Scalars scalars = new Scalars();
    private final SubclassCheck subclasses;

    private JacksonClasses(ObjectMapper mapper) {
        this.view = new MapperView(mapper);
        this.subclasses = new SubclassCheck(view);
    }

    /** {@code mapper} is an {@code ObjectMapper}, or null for one like that which Spring makes by default. */
    public static ClassDescription.Source of(@Nullable Object mapper) {
        return new JacksonClasses(
                mapper == null ? JsonMapper.builder().findAndAddModules().build() : (ObjectMapper) mapper);
    }

    @Override
    public Object mapper() {
        return view.mapper();
    }

    @Override
    public ClassDescription describe(GenericClass generic) {
        String refusal = generic + " cannot be an Avro body. ";
        try {
            JavaType type = javaType(generic);
            ValueBinder writing = new ValueBinder(view, scalars, subclasses, false);
            ValueBinder reading = new ValueBinder(view, scalars, subclasses, true);
            Binding written = writing.root(type);
            Binding read = reading.root(type);

            return new ClassDescription(
                    SchemaNames.of(type).full(), written, read, new MapperJson(view.mapper(), type));
        } catch (Unsupported ex) {
            throw new IllegalArgumentException(refusal + ex.getMessage());
        } catch (JacksonException ex) {
            throw new IllegalArgumentException(
                    refusal + "Jackson refuses its definition: " + ex.getOriginalMessage(), ex);
        } catch (StackOverflowError ex) {
            // Jackson endlessly follows a class that wraps its own argument, as Node<T> does with a Node<List<T>>.
            throw new IllegalArgumentException(
                    refusal
                            + "It has types within types that never end. Give its recursive property the same type arguments as the class.");
        } catch (AvroRuntimeException ex) {
            throw new IllegalArgumentException(
                    refusal + "Avro refuses its schema (" + ex.getMessage() + "). Check the names in @AvroRecord.", ex);
        }
    }

    private JavaType javaType(GenericClass type) {
        TypeFactory types = view.mapper().getTypeFactory();
        JavaType[] arguments = type.arguments().stream().map(this::javaType).toArray(JavaType[]::new);
        return type.raw().isArray()
                ? types.constructArrayType(arguments[0])
                : arguments.length == 0
                        ? types.constructType(type.raw())
                        : types.constructParametricType(type.raw(), arguments);
    }
}
