package dev.wabi.deployer.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * What a class file says of the class as a whole.
 *
 * @param supertypes the superclass first
 * @param annotations by type, each with its elements as texts. Those of nested annotations have names such as
 *     {@code initParams.name}
 * @param memberAnnotations the types of the annotations on its fields and methods
 */
public record ClassHeader(
        String name,
        int access,
        List<String> supertypes,
        Map<String, Map<String, List<String>>> annotations,
        Set<String> memberAnnotations) {

    static ClassHeader of(ClassReader reader) {
        Map<String, Map<String, List<String>>> annotations = new LinkedHashMap<>();
        Set<String> onMembers = new HashSet<>();
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                Map<String, List<String>> elements = new LinkedHashMap<>();
                annotations.put(Type.getType(descriptor).getInternalName(), elements);
                return new ElementReader(elements, "");
            }

            @Override
            public FieldVisitor visitField(
                    int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
                return new FieldVisitor(Opcodes.ASM9) {
                    @Override
                    public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
                        onMembers.add(Type.getType(type).getInternalName());
                        return null;
                    }
                };
            }

            @Override
            public MethodVisitor visitMethod(
                    int access,
                    String name,
                    String descriptor,
                    @Nullable String signature,
                    String @Nullable [] thrown) {
                return new MethodVisitor(Opcodes.ASM9) {
                    @Override
                    public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
                        onMembers.add(Type.getType(type).getInternalName());
                        return null;
                    }
                };
            }
        };
        reader.accept(visitor, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
        List<String> supertypes = new ArrayList<>(List.of(reader.getInterfaces()));
        if (reader.getSuperName() != null) {
            supertypes.add(0, reader.getSuperName());
        }
        return new ClassHeader(
                reader.getClassName(),
                reader.getAccess(),
                supertypes,
                annotations.isEmpty() ? Map.of() : annotations,
                Set.copyOf(onMembers));
    }

    boolean isConcrete() {
        return (access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_INTERFACE)) == 0;
    }

    boolean isAnnotation() {
        return (access & Opcodes.ACC_ANNOTATION) != 0;
    }

    private static final class ElementReader extends AnnotationVisitor {
        private final Map<String, List<String>> elements;
        private final String path;

        ElementReader(Map<String, List<String>> elements, String path) {
            super(Opcodes.ASM9);
            this.elements = elements;
            this.path = path;
        }

        @Override
        public void visit(@Nullable String name, Object value) {
            valuesOf(name).add(value instanceof Type type ? type.getInternalName() : value.toString());
        }

        @Override
        public void visitEnum(@Nullable String name, String descriptor, String value) {
            visit(name, value);
        }

        @Override
        public AnnotationVisitor visitArray(@Nullable String name) {
            valuesOf(name);
            return new ElementReader(elements, pathOf(name));
        }

        @Override
        public AnnotationVisitor visitAnnotation(@Nullable String name, String descriptor) {
            return new ElementReader(elements, pathOf(name));
        }

        private List<String> valuesOf(@Nullable String name) {
            return elements.computeIfAbsent(pathOf(name), key -> new ArrayList<>());
        }

        /** @param name null for a value in an array */
        private String pathOf(@Nullable String name) {
            if (name == null) {
                return path;
            }
            return path.isEmpty() ? name : path + "." + name;
        }
    }
}
