package dev.wabi.jsp.patch;

import static java.util.Objects.requireNonNull;

import dev.wabi.jsp.patch.Patch.PatchKind;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Applies each {@link Patch} to Jasper's jars, and lists their classes that have a static
 * initialiser. A patch that finds no place fails the build.
 */
public final class JasperPatcher {
    /** A class of each jar, and one that no patch changes, so that it is not found among the output. */
    private static final List<String> JARS = List.of(
            "javax/el/Expression",
            "javax/servlet/jsp/JspPage",
            "org/apache/el/ExpressionFactoryImpl",
            "org/apache/jasper/Options");

    /** These need Ant, or scan an app as Tomcat does. */
    private static final String UNUSED = "org/apache/(jasper/(JspC|compiler/AntCompiler|servlet/Tld\\w*)(\\$.*)?"
            + "|tomcat/util/(descriptor/web/|scan/Standard).*)\\.class";

    private final List<Patch> patches = new ArrayList<>(Patch.OF_BOTH_LINES);
    private final List<Patch> applied = new ArrayList<>();
    private final Set<String> withInitialiser = new TreeSet<>();
    private final Path output;

    /** @param output the folder of the module's classes */
    public JasperPatcher(Path output, List<Patch> ofThisLine) {
        this.output = output;
        patches.addAll(ofThisLine);
    }

    /**
     * @param engine the package of the line's engine, where the list of initialisers goes
     * @param moreJars named as those of {@link #JARS} are
     */
    public void run(String engine, List<String> moreJars) throws IOException {
        for (String member : Stream.concat(JARS.stream(), moreJars.stream()).toList()) {
            URL url = requireNonNull(JasperPatcher.class.getClassLoader().getResource(member + ".class"));
            JarURLConnection connection = (JarURLConnection) url.openConnection();
            connection.setUseCaches(false);
            try (JarFile jar = connection.getJarFile()) {
                for (JarEntry entry : Collections.list(jar.entries())) {
                    if (entry.getName().endsWith(".class") && !entry.getName().matches(UNUSED)) {
                        patch(jar, entry);
                    }
                }
            }
        }
        List<Patch> unused = new ArrayList<>(patches);
        unused.removeAll(applied);
        if (!unused.isEmpty()) {
            throw new IllegalStateException("Jasper has no place for " + unused);
        }
        Files.write(output.resolve(Patch.HOOKS + engine + "/static-initialisers.txt"), withInitialiser);
    }

    private void patch(JarFile jar, JarEntry entry) throws IOException {
        int before = applied.size();
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        try (InputStream in = jar.getInputStream(entry)) {
            ClassReader reader = new ClassReader(in);
            reader.accept(new ClassPatcher(reader.getClassName(), writer), 0);
        }
        if (applied.size() > before) {
            Path file = output.resolve(entry.getName());
            Files.createDirectories(requireNonNull(file.getParent()));
            Files.write(file, writer.toByteArray());
        }
    }

    private final class ClassPatcher extends ClassVisitor {
        private final String className;

        ClassPatcher(String className, ClassWriter writer) {
            super(Opcodes.ASM9, writer);
            this.className = className;
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            if (name.equals("<clinit>")) {
                withInitialiser.add(className.replace('/', '.'));
            }
            MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
            MethodPatcher patcher = new MethodPatcher(className, method(className, name, descriptor), code);
            return patcher.skipsBody() ? null : patcher;
        }
    }

    private static String method(String owner, String name, String descriptor) {
        return owner + "." + name + descriptor.substring(0, descriptor.indexOf(')') + 1);
    }

    private final class MethodPatcher extends MethodVisitor {
        private final String className;
        private final String self;

        MethodPatcher(String className, String self, MethodVisitor code) {
            super(Opcodes.ASM9, code);
            this.className = className;
            this.self = self;
        }

        /** Writes an empty body if a patch asks for it. */
        boolean skipsBody() {
            Optional<Patch> patch = find(PatchKind.SKIP_BODY, self);
            if (patch.isPresent()) {
                super.visitCode();
                super.visitInsn(Opcodes.RETURN);
                super.visitMaxs(0, 0);
                applied.add(patch.get());
            }
            return patch.isPresent();
        }

        @Override
        public void visitLdcInsn(Object constant) {
            Optional<Patch> patch = find(PatchKind.REPLACE_TEXT, constant.toString());
            patch.ifPresent(applied::add);
            super.visitLdcInsn(patch.isPresent() ? patch.get().hook() : constant);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            find(PatchKind.FILTER_ARGUMENT, self).ifPresent(patch -> {
                super.visitVarInsn(Opcodes.ALOAD, 1);
                filter(patch, Type.getType(String.class));
                super.visitVarInsn(Opcodes.ASTORE, 1);
            });
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            super.visitFieldInsn(opcode, owner, name, descriptor);
            if (opcode == Opcodes.GETSTATIC) {
                find(PatchKind.FILTER_VALUE, owner + "." + name)
                        .ifPresent(patch -> filter(patch, Type.getType(descriptor)));
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean ofInterface) {
            String called = method(owner, name, descriptor);
            String receiver = opcode == Opcodes.INVOKESTATIC ? "" : "L" + owner + ";";
            find(PatchKind.REPLACE_CALL, called)
                    .ifPresentOrElse(
                            patch -> call(patch, "(" + receiver + descriptor.substring(1)),
                            () -> super.visitMethodInsn(opcode, owner, name, descriptor, ofInterface));
            find(PatchKind.FILTER_VALUE, called).ifPresent(patch -> filter(patch, Type.getReturnType(descriptor)));
        }

        private Optional<Patch> find(PatchKind kind, String member) {
            return patches.stream()
                    .filter(patch -> patch.kind() == kind && patch.member().equals(member))
                    .filter(patch -> className.matches(patch.classes()))
                    .findFirst();
        }

        private void filter(Patch patch, Type value) {
            call(patch, Type.getMethodDescriptor(value, value));
        }

        private void call(Patch patch, String descriptor) {
            int dot = patch.hook().indexOf('.');
            super.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    patch.hook().substring(0, dot),
                    patch.hook().substring(dot + 1),
                    descriptor,
                    false);
            applied.add(patch);
        }
    }
}
