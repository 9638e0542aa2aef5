package dev.wabi.deployer.scan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * What a class file says of the class as a whole.
 *
 * @param supertypes the superclass first
 * @param annotations by type, each with its elements as texts; nested annotations are left out
 */
public record ClassHeader(
        String name, boolean isConcrete, List<String> supertypes, Map<String, Map<String, List<String>>> annotations) {

    static ClassHeader of(ClassReader reader) {
        Map<String, Map<String, List<String>>> annotations = new LinkedHashMap<>();
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                Map<String, List<String>> elements = new LinkedHashMap<>();
                annotations.put(Type.getType(descriptor).getInternalName(), elements);
                return new ElementReader(elements, "");
            }
        };
        reader.accept(visitor, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
        List<String> supertypes = new ArrayList<>(List.of(reader.getInterfaces()));
        if (reader.getSuperName() != null) {
            supertypes.add(0, reader.getSuperName());
        }
        boolean isConcrete = (reader.getAccess() & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_INTERFACE)) == 0;
        return new ClassHeader(
                reader.getClassName(), isConcrete, supertypes, annotations.isEmpty() ? Map.of() : annotations);
    }

    private static final class ElementReader extends AnnotationVisitor {
        private final Map<String, List<String>> elements;
        private final String arrayName;

        ElementReader(Map<String, List<String>> elements, String arrayName) {
            super(Opcodes.ASM9);
            this.elements = elements;
            this.arrayName = arrayName;
        }

        @Override
        public void visit(@Nullable String name, Object value) {
            elements.computeIfAbsent(name == null ? arrayName : name, key -> new ArrayList<>())
                    .add(value instanceof Type type ? type.getInternalName() : value.toString());
        }

        @Override
        public void visitEnum(@Nullable String name, String descriptor, String value) {
            visit(name, value);
        }

        @Override
        public AnnotationVisitor visitArray(String name) {
            return new ElementReader(elements, name);
        }
    }
}
