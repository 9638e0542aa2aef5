package dev.wabi.deployer.loading;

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

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.sax.SAXTransformerFactory;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Helps an app while a system property names an XML factory that only another app has. JAXP insists on that name, so it
 * is given to a class that passes each call on to the factory that the app would get without the property.
 */
final class JaxpFallbackLoader extends ClassLoader {
    private static final Logger LOG = LoggerFactory.getLogger(JaxpFallbackLoader.class);
    private static final String DELEGATE = "delegate";
    private static final List<Class<?>> FACTORIES = List.of(
            DocumentBuilderFactory.class,
            SAXParserFactory.class,
            TransformerFactory.class,
            DatatypeFactory.class,
            XMLInputFactory.class,
            XMLOutputFactory.class,
            XMLEventFactory.class);

    JaxpFallbackLoader(ClassLoader app) {
        super(app.getName(), app);
    }

    /** The stand-in for a class that the app lacks; null unless it is JAXP that looks for it. */
    @Nullable
    Class<?> standInFor(String name) {
        for (Class<?> factory : FACTORIES) {
            if (name.equals(System.getProperty(factory.getName())) && isAskedByJaxp()) {
                return define(name, factory);
            }
        }
        return null;
    }

    private static boolean isAskedByJaxp() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().matches("javax\\.xml\\..*FactoryFinder")));
    }

    private synchronized Class<?> define(String name, Class<?> factory) {
        Class<?> defined = findLoadedClass(name);
        if (defined != null) {
            return defined;
        }
        LOG.warn(
                "{} lacks the class {} that the system property {} names, and gets its usual factory",
                getName(),
                name,
                factory.getName());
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
        code.visitLdcInsn(Type.getType(factory));
        call(code, INVOKESTATIC, ServiceLoader.class, "load", ServiceLoader.class, Class.class);
        call(code, INVOKEVIRTUAL, ServiceLoader.class, "findFirst", Optional.class);
        String maker = factory.getPackageName().endsWith("stream") ? "newDefaultFactory" : "newDefaultInstance";
        call(code, INVOKESTATIC, factory, maker, factory);
        call(code, INVOKEVIRTUAL, Optional.class, "orElse", Object.class, Object.class);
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

    private static void call(
            MethodVisitor code, int opcode, Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
        String descriptor = MethodType.methodType(result, parameters).toMethodDescriptorString();
        code.visitMethodInsn(opcode, Type.getInternalName(owner), name, descriptor, false);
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
