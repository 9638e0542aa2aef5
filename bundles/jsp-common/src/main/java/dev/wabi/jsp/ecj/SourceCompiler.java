package dev.wabi.jsp.ecj;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one Java source file into class files. */
public interface SourceCompiler {
    /** Gives the class file of a binary name, or null. */
    interface ClassLookup {
        byte @Nullable [] find(String className);
    }

    /** @param localVariables whether debuggers are told their names */
    record JavaSource(String className, String text, int javaLevel, boolean localVariables) {}

    record CompileError(int line, String message) {}

    /** @param classes by binary name; of no use if there are errors */
    record CompilerOutput(Map<String, byte[]> classes, List<CompileError> errors) {}

    CompilerOutput compile(JavaSource source, ClassLookup classPath);
}
