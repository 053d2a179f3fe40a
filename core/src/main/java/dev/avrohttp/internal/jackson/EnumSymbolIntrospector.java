package dev.avrohttp.internal.jackson;

import org.apache.avro.generic.GenericEnumSymbol;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;

/** Avro's generator renames a symbol that is a Java keyword, so {@code new} becomes {@code new$}. JSON has the symbol, and takes both. */
public final class EnumSymbolIntrospector extends AnnotationIntrospector {

    private static final long serialVersionUID = 1L;

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public String[] findEnumValues(MapperConfig<?> config, AnnotatedClass type, Enum<?>[] constants, String[] names) {
        for (int i = 0; i < constants.length; i++) {
            String symbol = renamedSymbol(constants[i]);
            if (symbol != null && names[i] == null) {
                names[i] = symbol;
            }
        }
        return names;
    }

    @Override
    public void findEnumAliases(MapperConfig<?> config, AnnotatedClass type, Enum<?>[] constants, String[][] aliases) {
        for (int i = 0; i < constants.length; i++) {
            if (renamedSymbol(constants[i]) != null && (aliases[i] == null || aliases[i].length == 0)) {
                aliases[i] = new String[] {constants[i].name()};
            }
        }
    }

    private static @Nullable String renamedSymbol(Enum<?> constant) {
        return constant instanceof GenericEnumSymbol<?> generated
                        && constant.name().endsWith("$")
                ? generated.getSchema().getEnumSymbols().get(constant.ordinal())
                : null;
    }
}
