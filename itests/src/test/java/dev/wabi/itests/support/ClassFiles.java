package dev.wabi.itests.support;

import aQute.bnd.classfile.Attribute;
import aQute.bnd.classfile.ClassFile;
import aQute.bnd.classfile.builder.ClassFileBuilder;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.InputStream;
import java.util.Map;
import java.util.TreeMap;

/** The bytes of test classes, for an archive. */
final class ClassFiles {
    private ClassFiles() {}

    /** A class and those nested in it, by their paths. */
    static Map<String, byte[]> of(Class<?> type) {
        Map<String, byte[]> files = new TreeMap<>();
        for (Class<?> member : type.getNestHost().getNestMembers()) {
            if (member == type || member.getName().startsWith(type.getName() + "$")) {
                files.put(path(member), read(member));
            }
        }
        for (Class<?> outer = type.getEnclosingClass(); outer != null; outer = outer.getEnclosingClass()) {
            files.put(path(outer), shellOf(outer));
        }
        return files;
    }

    /** An enclosing class with no code, which the JVM needs for getSimpleName and for access among nested classes. */
    private static byte[] shellOf(Class<?> outer) {
        return Unchecked.get(() -> {
            ClassFile whole = ClassFile.parseClassFile(new DataInputStream(new ByteArrayInputStream(read(outer))));
            ClassFileBuilder shell = new ClassFileBuilder(
                    whole.access, whole.major_version, whole.minor_version, whole.this_class, "java/lang/Object");
            for (Attribute attribute : whole.attributes) {
                if (attribute.name().equals("InnerClasses") || attribute.name().startsWith("Nest")) {
                    shell.attributes(attribute);
                }
            }
            return shell.build().write();
        });
    }

    private static String path(Class<?> type) {
        return type.getName().replace('.', '/') + ".class";
    }

    private static byte[] read(Class<?> type) {
        return Unchecked.get(() -> {
            try (InputStream in = type.getResourceAsStream("/" + path(type))) {
                return in.readAllBytes();
            }
        });
    }
}
