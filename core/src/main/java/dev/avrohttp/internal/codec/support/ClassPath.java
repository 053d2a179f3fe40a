package dev.avrohttp.internal.codec.support;

import org.jspecify.annotations.Nullable;

/** Tells which optional libraries are there, and which classes are there to stay. */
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

    /**
     * Whether a class lives as long as the application does, so that a cache may hold it. One from another class loader, such as a plug-in's or
     * a script's, has to stay free to be unloaded.
     *
     * @param declared a class of the application's that stands in its place, or else {@code Object}
     */
    public static boolean isLasting(Class<?> type, Class<?> declared) {
        ClassLoader owner = type.getClassLoader();
        return owner == null
                || isAncestor(owner, ClassPath.class.getClassLoader())
                || isAncestor(owner, declared.getClassLoader())
                || isAncestor(owner, Thread.currentThread().getContextClassLoader());
    }

    private static boolean isAncestor(ClassLoader owner, @Nullable ClassLoader loader) {
        return loader != null && (loader.equals(owner) || isAncestor(owner, loader.getParent()));
    }
}
