package dev.wabi.jsp.jasper9;

import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.ecj.SourceCompiler.CompileError;
import dev.wabi.jsp.jasper.CompilerContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jasper.JasperException;
import org.apache.jasper.compiler.Compiler;
import org.apache.jasper.compiler.ErrorDispatcher;
import org.apache.jasper.compiler.JavacErrorDetail;
import org.apache.jasper.compiler.SmapStratum;
import org.apache.jasper.compiler.SmapUtil;
import org.jspecify.annotations.Nullable;

/**
 * The compiler of Jasper 9, with stamps in place of its comparison of dates, and with Wabi's call of the Java compiler.
 * Jasper instantiates this class by its name.
 */
public final class StampingCompiler extends Compiler {
    @Override
    public boolean isOutDated(boolean checkClass) {
        // Jasper cannot load a tag file's class unless it has looked at that folder before.
        ctxt.checkOutputDir();
        return ctxt.isPrototypeMode() || !translation().classes().isCurrent(ctxt.getFQCN());
    }

    @Override
    public void compile(boolean compileClass, boolean jspcMode) throws Exception {
        String library = ctxt.getTagFileJar() == null
                ? null
                : ctxt.getTagInfo().getTagLibrary().getURI();
        translation()
                .classes()
                .generate(ctxt.getFQCN(), ctxt.isPrototypeMode(), library, () -> super.compile(compileClass, jspcMode));
    }

    @Override
    protected void generateClass(@Nullable Map<String, SmapStratum> sourceMaps) throws JasperException, IOException {
        List<JavacErrorDetail> errors = new ArrayList<>();
        for (CompileError error : translation().classes().compile(ctxt.getFQCN())) {
            errors.add(ErrorDispatcher.createJavacError(
                    ctxt.getServletJavaFileName(), pageNodes, new StringBuilder(error.message()), error.line(), ctxt));
        }
        if (!errors.isEmpty()) {
            errDispatcher.javacError(errors.toArray(JavacErrorDetail[]::new));
        }
        translation().classes().addSourceMap(() -> SmapUtil.installSmap(sourceMaps));
    }

    private Translation translation() {
        return CompilerContext.translationOf(ctxt.getServletContext());
    }
}
