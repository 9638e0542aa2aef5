package dev.wabi.deployer.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What the methods of one class call.
 *
 * @param methods by name and descriptor
 */
record ClassCode(Map<String, List<Call>> methods) {
    private static final Set<String> LINKAGE_ERRORS = Set.of(
            "java/lang/LinkageError",
            "java/lang/NoSuchMethodError",
            "java/lang/NoClassDefFoundError",
            "java/lang/IncompatibleClassChangeError");
    private static final Set<String> ANY_ERROR = Set.of("java/lang/Throwable", "java/lang/Error");
    private static final Pattern VERSION_QUERY = Pattern.compile("get(Effective)?M(aj|in)orVersion");
    private static final Pattern API_PROBE = Pattern.compile(
            "javax\\.servlet\\.(http\\.)?[A-Z]\\w+|getContextPath|getStatus|getHeader(s|Names)?|startAsync|getParts?|setHttpOnly|setContentLengthLong|changeSessionId|getDispatcherType");

    /**
     * @param method a name and descriptor; that of the class initialiser where a static field is read
     * @param isOptional whether the caller is prepared for a container in which the call cannot be linked
     */
    record Call(String owner, String method, boolean isVirtual, int line, boolean isOptional) {}

    static ClassCode of(ClassReader reader) {
        ClassCode code = new ClassCode(new LinkedHashMap<>());
        boolean probes = probesTheApi(reader);
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                    int access,
                    String name,
                    String descriptor,
                    @Nullable String signature,
                    String @Nullable [] thrown) {
                List<Call> calls = new ArrayList<>();
                code.methods.put(name + descriptor, calls);
                return new CallReader(calls, probes);
            }
        };
        reader.accept(visitor, ClassReader.SKIP_FRAMES);
        return code;
    }

    /** Libraries for containers of all ages look for a class or method by its name, and keep the answer in a flag. */
    private static boolean probesTheApi(ClassReader reader) {
        int stringTag = 8;
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int i = 1; i < reader.getItemCount(); i++) {
            int offset = reader.getItem(i);
            if (offset > 0
                    && reader.readByte(offset - 1) == stringTag
                    && API_PROBE.matcher(reader.readUTF8(offset, buffer)).matches()) {
                return true;
            }
        }
        return false;
    }

    private static final class CallReader extends MethodVisitor {
        private record Handler(Label start, Label end, String type) {}

        private final List<Handler> handlers = new ArrayList<>();
        private final Set<Label> passed = new HashSet<>();
        private final List<Call> calls;
        private final boolean classProbes;
        private boolean askedForVersion;
        private int line;

        CallReader(List<Call> calls, boolean classProbes) {
            super(Opcodes.ASM9);
            this.calls = calls;
            this.classProbes = classProbes;
        }

        @Override
        public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
            if (type != null) {
                handlers.add(new Handler(start, end, type));
            }
        }

        @Override
        public void visitLabel(Label label) {
            passed.add(label);
        }

        @Override
        public void visitLineNumber(int number, Label start) {
            line = number;
        }

        @Override
        public void visitLdcInsn(Object value) {
            askedForVersion |= classProbes
                    && value instanceof String text
                    && API_PROBE.matcher(text).matches();
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            if (opcode == Opcodes.GETSTATIC) {
                note(owner, "<clinit>()V", false);
            }
            askedForVersion |= classProbes
                    && descriptor.equals("Z")
                    && (opcode == Opcodes.GETSTATIC || opcode == Opcodes.GETFIELD);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            note(owner, name + descriptor, opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
            askedForVersion |= PlatformTypes.isServletApi(owner)
                    && VERSION_QUERY.matcher(name).matches();
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
                if (argument instanceof Handle reference && reference.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    note(reference.getOwner(), reference.getName() + reference.getDesc(), false);
                }
            }
        }

        private void note(String owner, String method, boolean isVirtual) {
            boolean isCaught = false;
            for (Handler handler : handlers) {
                // A handler of everything, far above the call, mostly logs the error and throws it on.
                isCaught |= passed.contains(handler.start())
                        && !passed.contains(handler.end())
                        && (LINKAGE_ERRORS.contains(handler.type())
                                || (ANY_ERROR.contains(handler.type()) && PlatformTypes.isServletApi(owner)));
            }
            calls.add(new Call(owner, method, isVirtual, line, askedForVersion || isCaught));
        }
    }
}
