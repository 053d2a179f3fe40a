package dev.avrohttp.internal.codec.support;

/** Tells which optional libraries are there. */
public final class ClassPath {
    private ClassPath() {}

    public static boolean has(String className) {
        try {
            Class.forName(className, false, ClassPath.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError absent) {
            return false;
        }
    }
}
