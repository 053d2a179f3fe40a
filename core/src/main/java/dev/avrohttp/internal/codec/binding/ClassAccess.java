package dev.avrohttp.internal.codec.binding;

/** How the codec reaches the properties of an ordinary class. A class has one binding for each of the two directions. */
public sealed interface ClassAccess permits PropertyGetters, InstanceCreator {}
