package dev.wabi.deployer.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds calls to servlet methods that the exported API lacks, also through an app's own subclasses. */
final class NewerCalls {
    private static final int EXAMPLES_PER_LIBRARY = 3;

    private final List<Call> calls = new ArrayList<>();
    private final Map<String, Set<String>> declaredMethods = new HashMap<>();
    private final Map<String, Boolean> missing = new HashMap<>();
    private final Set<String> servletTypes = new HashSet<>();
    private final TypeIndex types;
    private final ServletApi api;

    /** The method is a name with its descriptor. */
    private record Call(String entry, String caller, int line, String owner, String method) {
        String target() {
            int open = method.indexOf('(');
            String parameters = Stream.of(Type.getArgumentTypes(method.substring(open)))
                    .map(type -> type.getClassName().replaceFirst(".*\\.", ""))
                    .collect(Collectors.joining(", "));
            return "%s.%s(%s)".formatted(owner.replaceFirst(".*/", ""), method.substring(0, open), parameters);
        }

        String place() {
            return caller.replace('/', '.') + (line > 0 ? " line " + line : "");
        }
    }

    NewerCalls(TypeIndex types, ServletApi api) {
        this.types = types;
        this.api = api;
        for (String name : types.names()) {
            Set<String> lineage = types.lineage(name);
            if (lineage.stream().anyMatch(ServletApi::covers)) {
                servletTypes.add(name);
                lineage.forEach(type -> declaredMethods.computeIfAbsent(type, key -> new HashSet<>()));
            }
        }
    }

    /**
     * A call is an error in the app's own classes and in those that web.xml names. Elsewhere in a library it is a
     * warning, since libraries hold code for containers of all ages.
     */
    void check(ClassPath classPath, Set<String> declared, Report report) throws IOException {
        classPath.visit((entry, type) -> type.accept(new Scanner(entry, type.getClassName()), ClassReader.SKIP_FRAMES));
        Map<String, List<Call>> byLibrary = new LinkedHashMap<>();
        for (Call call : calls.stream().distinct().filter(this::isMissing).toList()) {
            if (call.entry().endsWith(".jar") && !declared.contains(call.caller())) {
                byLibrary
                        .computeIfAbsent(call.entry(), key -> new ArrayList<>())
                        .add(call);
            } else {
                report.addForClass(
                        true,
                        "%s: %s calls %s, which Servlet %s lacks%s"
                                .formatted(
                                        call.entry(),
                                        call.place(),
                                        call.target(),
                                        api.version(),
                                        ServletApi.remedy(call.method())));
            }
        }
        byLibrary.forEach((library, found) -> report.addForClass(false, summary(library, found)));
    }

    private String summary(String library, List<Call> found) {
        String examples = found.stream()
                .limit(EXAMPLES_PER_LIBRARY)
                .map(call -> call.target() + " in " + call.place())
                .collect(Collectors.joining(", "));
        int more = found.size() - EXAMPLES_PER_LIBRARY;
        return "%s calls what Servlet %s lacks: %s%s"
                .formatted(library, api.version(), examples, more > 0 ? " and " + more + " more" : "");
    }

    private boolean isMissing(Call call) {
        return missing.computeIfAbsent(
                call.owner() + "." + call.method(),
                key -> Stream.concat(types.lineage(call.owner()).stream(), Stream.of("java/lang/Object"))
                        .noneMatch(type -> mayHave(type, call.method())));
    }

    private boolean mayHave(String type, String method) {
        if (types.names().contains(type)) {
            return declaredMethods.getOrDefault(type, Set.of()).contains(method);
        }
        boolean unknown = !ServletApi.covers(type) && TypeIndex.ofPlatform(type).isEmpty();
        return unknown || (api.has(type, method) && !(type.equals("java/lang/Object") && method.startsWith("<")));
    }

    private final class Scanner extends ClassVisitor {
        private final String entry;
        private final String className;
        private int line;

        Scanner(String entry, String className) {
            super(Opcodes.ASM9);
            this.entry = entry;
            this.className = className;
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            Set<String> methods = declaredMethods.get(className);
            if (methods != null) {
                methods.add(name + descriptor);
            }
            line = 0;
            return new MethodVisitor(Opcodes.ASM9) {
                @Override
                public void visitLineNumber(int number, Label start) {
                    line = number;
                }

                @Override
                public void visitMethodInsn(int opcode, String owner, String called, String type, boolean isInterface) {
                    note(owner, called + type);
                }

                @Override
                public void visitInvokeDynamicInsn(String called, String type, Handle bootstrap, Object... arguments) {
                    for (Object argument : arguments) {
                        if (argument instanceof Handle reference && reference.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                            note(reference.getOwner(), reference.getName() + reference.getDesc());
                        }
                    }
                }
            };
        }

        private void note(String owner, String method) {
            if (ServletApi.covers(owner) || servletTypes.contains(owner)) {
                calls.add(new Call(entry, className, line, owner, method));
            }
        }
    }
}
