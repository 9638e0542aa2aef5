package dev.wabi.jsp.jasper6;

import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.ecj.SourceCompiler.CompileError;
import dev.wabi.jsp.jasper.CompilerContext;
import java.io.IOException;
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
        String library = ctxt.getTagFileJarUrl() == null
                ? null
                : ctxt.getTagInfo().getTagLibrary().getURI();
        translation()
                .classes()
                .generate(className(), ctxt.isPrototypeMode(), library, () -> super.compile(compileClass, jspcMode));
    }

    @Override
    @SuppressWarnings("JdkObsolete") // Jasper takes a StringBuffer.
    protected void generateClass(String[] smap) throws JasperException, IOException {
        List<JavacErrorDetail> errors = new ArrayList<>();
        for (CompileError error : translation().classes().compile(className())) {
            errors.add(ErrorDispatcher.createJavacError(
                    ctxt.getServletJavaFileName(), pageNodes, new StringBuffer(error.message()), error.line(), ctxt));
        }
        if (!errors.isEmpty()) {
            errDispatcher.javacError(errors.toArray(JavacErrorDetail[]::new));
        }
        if (!ctxt.isPrototypeMode() && !options.isSmapSuppressed()) {
            translation().classes().addSourceMap(() -> SmapUtil.installSmap(smap));
        }
    }

    private String className() {
        return ctxt.getServletPackageName() + "." + ctxt.getServletClassName();
    }

    private Translation translation() {
        return CompilerContext.translationOf(ctxt.getServletContext());
    }
}
