package dev.wabi.jsp.compile;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.sax.SAXTransformerFactory;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * The context class loader of a translation while a system property names an XML factory that only another app has.
 * Tag library validators, as JSTL's, ask JAXP for a parser, and JAXP insists on that name. So the name is given to a
 * class that passes each call on to the JDK's own factory.
 */
final class JaxpFallbackLoader extends ClassLoader {
    private static final String DELEGATE = "delegate";
    private static final List<Class<?>> FACTORIES = List.of(
            DocumentBuilderFactory.class,
            SAXParserFactory.class,
            TransformerFactory.class,
            DatatypeFactory.class,
            XMLInputFactory.class,
            XMLOutputFactory.class,
            XMLEventFactory.class);

    private final Map<String, Class<?>> missing;

    private JaxpFallbackLoader(ClassLoader app, Map<String, Class<?>> missing) {
        super(app);
        this.missing = missing;
    }

    /** The app's own loader, as long as no factory is named. */
    static ClassLoader ifNeededBy(ClassLoader app) {
        Map<String, Class<?>> missing = new HashMap<>();
        for (Class<?> factory : FACTORIES) {
            String named = System.getProperty(factory.getName());
            if (named != null && app.getResource(named.replace('.', '/') + ".class") == null) {
                missing.put(named, factory);
            }
        }
        return missing.isEmpty() ? app : new JaxpFallbackLoader(app, missing);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        Class<?> factory = missing.get(name);
        if (factory == null) {
            throw new ClassNotFoundException(name);
        }
        byte[] content = subclass(name.replace('.', '/'), factory);
        return defineClass(name, content, 0, content.length);
    }

    private static byte[] subclass(String name, Class<?> factory) {
        Class<?> base = factory == TransformerFactory.class ? SAXTransformerFactory.class : factory;
        Type type = Type.getType(base);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V17, ACC_PUBLIC, name, null, type.getInternalName(), null);
        writer.visitField(ACC_PRIVATE, DELEGATE, type.getDescriptor(), null, null);

        MethodVisitor code = writer.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
        code.visitVarInsn(ALOAD, 0);
        code.visitMethodInsn(INVOKESPECIAL, type.getInternalName(), "<init>", "()V", false);
        code.visitVarInsn(ALOAD, 0);
        String maker = factory.getPackageName().endsWith("stream") ? "newDefaultFactory" : "newDefaultInstance";
        code.visitMethodInsn(
                INVOKESTATIC, Type.getInternalName(factory), maker, "()" + Type.getDescriptor(factory), false);
        code.visitTypeInsn(CHECKCAST, type.getInternalName());
        code.visitFieldInsn(PUTFIELD, name, DELEGATE, type.getDescriptor());
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);

        for (Method method : base.getMethods()) {
            if (method.getDeclaringClass() != Object.class && !Modifier.isStatic(method.getModifiers())) {
                passOn(writer, name, type, method);
            }
        }
        return writer.toByteArray();
    }

    private static void passOn(ClassWriter writer, String name, Type base, Method method) {
        String descriptor = Type.getMethodDescriptor(method);
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC, method.getName(), descriptor, null, null);
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, DELEGATE, base.getDescriptor());
        int slot = 1;
        for (Type argument : Type.getArgumentTypes(method)) {
            code.visitVarInsn(argument.getOpcode(ILOAD), slot);
            slot += argument.getSize();
        }
        code.visitMethodInsn(INVOKEVIRTUAL, base.getInternalName(), method.getName(), descriptor, false);
        code.visitInsn(Type.getReturnType(method).getOpcode(IRETURN));
        code.visitMaxs(0, 0);
    }
}
