package dev.wabi.jsp.jasper6;

import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.ecj.SourceCompiler.CompileError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jasper.JasperException;
import org.apache.jasper.compiler.Compiler;
import org.apache.jasper.compiler.ErrorDispatcher;
import org.apache.jasper.compiler.JavacErrorDetail;
import org.apache.jasper.compiler.SmapUtil;

/**
 * Jasper's compiler, with stamps in place of its comparison of dates, and Wabi's call of the Java compiler in place of
 * one that ends at Java 8 and only logs a failed write. Jasper instantiates this class by its name.
 */
public final class StampingCompiler extends Compiler {
    @Override
    public boolean isOutDated(boolean checkClass) {
        // Jasper cannot load a tag file's class unless it has looked at that folder before.
        ctxt.checkOutputDir();
        return ctxt.isPrototypeMode() || !translation().classes().isCurrent(className());
    }

    @Override
    public void compile(boolean compileClass, boolean jspcMode) throws Exception {
        if (ctxt.isPrototypeMode()) {
            translation().classes().usePrototypeOf(className());
            super.compile(compileClass, jspcMode);
            return;
        }
        translation().classes().generate(className(), () -> {
            if (ctxt.getTagFileJarUrl() != null) {
                // Jasper reads a packaged tag file straight from its jar, which the library's checksum stands for.
                translation()
                        .sources()
                        .tagLibrary(ctxt.getTagInfo().getTagLibrary().getURI());
            }
            super.compile(compileClass, jspcMode);
        });
    }

    @Override
    @SuppressWarnings("JdkObsolete") // Jasper takes a StringBuffer.
    protected void generateClass(String[] smap) throws JasperException, IOException {
        Path javaFile = Path.of(ctxt.getServletJavaFileName());
        String source = new String(Files.readAllBytes(javaFile), options.getJavaEncoding());
        List<JavacErrorDetail> errors = new ArrayList<>();
        for (CompileError error : translation().classes().compile(className(), source)) {
            errors.add(ErrorDispatcher.createJavacError(
                    javaFile.toString(), pageNodes, new StringBuffer(error.message()), error.line(), ctxt));
        }
        if (!ctxt.keepGenerated()) {
            Files.delete(javaFile);
        }
        if (!errors.isEmpty()) {
            errDispatcher.javacError(errors.toArray(JavacErrorDetail[]::new));
        }
        if (!ctxt.isPrototypeMode() && !options.isSmapSuppressed()) {
            addSourceMap(smap);
        }
    }

    /** The map serves debuggers alone, so a class with a constant that is newer than Jasper goes without. */
    private static void addSourceMap(String[] smap) throws IOException {
        try {
            SmapUtil.installSmap(smap);
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).startsWith("unexpected tag")) {
                throw e;
            }
        }
    }

    private String className() {
        return ctxt.getServletPackageName() + "." + ctxt.getServletClassName();
    }

    private Translation translation() {
        return CompilerContext.translationOf(ctxt.getServletContext());
    }
}
