package dev.wabi.deployer.check;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes small class files, which may use any Servlet API. */
final class Classes {
    static final String OBJECT = "java/lang/Object";
    static final String HTTP_SERVLET = "javax/servlet/http/HttpServlet";

    private final ClassWriter writer = new ClassWriter(0);

    private Classes(int access, String name, String parent, String... interfaces) {
        writer.visit(Opcodes.V1_8, Opcodes.ACC_PUBLIC | access, name, null, parent, interfaces);
    }

    static Classes type(String name, String parent, String... interfaces) {
        return new Classes(0, name, parent, interfaces);
    }

    static Classes anInterface(String name) {
        return new Classes(Opcodes.ACC_INTERFACE | Opcodes.ACC_ABSTRACT, name, OBJECT);
    }

    /** @param values those of the element {@code value} */
    Classes annotated(String annotation, Object... values) {
        AnnotationVisitor elements = writer.visitAnnotation("L" + annotation + ";", true);
        AnnotationVisitor array = elements.visitArray("value");
        Stream.of(values).forEach(value -> array.visit(null, value));
        array.visitEnd();
        elements.visitEnd();
        return this;
    }

    /** @param calls each as {@code owner.name(descriptor)}, on line 42 */
    Classes method(String signature, String... calls) {
        return methodCatching(signature, "java/io/IOException", calls);
    }

    Classes methodCatching(String signature, String caught, String... calls) {
        int open = signature.indexOf('(');
        MethodVisitor body = writer.visitMethod(
                Opcodes.ACC_PUBLIC, signature.substring(0, open), signature.substring(open), null, null);
        Label start = new Label();
        Label end = new Label();
        body.visitTryCatchBlock(start, end, end, caught);
        body.visitLabel(start);
        body.visitLineNumber(42, start);
        for (String call : calls) {
            int dot = call.indexOf('.');
            int descriptor = call.indexOf('(');
            body.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL,
                    call.substring(0, dot),
                    call.substring(dot + 1, descriptor),
                    call.substring(descriptor),
                    false);
        }
        body.visitLabel(end);
        body.visitInsn(Opcodes.RETURN);
        body.visitMaxs(2, 2);
        return this;
    }

    byte[] bytes() {
        return writer.toByteArray();
    }

    static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
