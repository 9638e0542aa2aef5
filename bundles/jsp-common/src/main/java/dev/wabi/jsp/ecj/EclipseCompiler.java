package dev.wabi.jsp.ecj;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jdt.core.compiler.CategorizedProblem;
import org.eclipse.jdt.core.compiler.CharOperation;
import org.eclipse.jdt.internal.compiler.ClassFile;
import org.eclipse.jdt.internal.compiler.Compiler;
import org.eclipse.jdt.internal.compiler.DefaultErrorHandlingPolicies;
import org.eclipse.jdt.internal.compiler.ICompilerRequestor;
import org.eclipse.jdt.internal.compiler.batch.CompilationUnit;
import org.eclipse.jdt.internal.compiler.classfmt.ClassFileReader;
import org.eclipse.jdt.internal.compiler.classfmt.ClassFormatException;
import org.eclipse.jdt.internal.compiler.env.ICompilationUnit;
import org.eclipse.jdt.internal.compiler.env.INameEnvironment;
import org.eclipse.jdt.internal.compiler.env.NameEnvironmentAnswer;
import org.eclipse.jdt.internal.compiler.impl.CompilerOptions;
import org.eclipse.jdt.internal.compiler.problem.DefaultProblemFactory;
import org.jspecify.annotations.Nullable;

/** Calls the Eclipse compiler. {@link ReloadingCompiler} instantiates this class by its name. */
public final class EclipseCompiler implements SourceCompiler {
    @Override
    public CompilerOutput compile(JavaSource source, ClassLookup classPath) {
        Map<String, byte[]> classes = new HashMap<>();
        List<CompileError> errors = new ArrayList<>();
        ICompilerRequestor results = result -> {
            if (result.hasErrors()) {
                for (CategorizedProblem error : result.getErrors()) {
                    errors.add(new CompileError(error.getSourceLineNumber(), error.getMessage()));
                }
            }
            for (ClassFile file : result.getClassFiles()) {
                classes.put(CharOperation.toString(file.getCompoundName()), file.getBytes());
            }
        };
        String fileName = source.className().replace('.', '/') + ".java";
        new Compiler(
                        new NameEnvironment(source.className(), classPath),
                        DefaultErrorHandlingPolicies.proceedWithAllProblems(),
                        options(source),
                        results,
                        new DefaultProblemFactory(Locale.ENGLISH))
                .compile(new ICompilationUnit[] {
                    new CompilationUnit(source.text().toCharArray(), fileName, null)
                });
        return new CompilerOutput(classes, errors);
    }

    private static CompilerOptions options(JavaSource source) {
        String level = source.javaLevel() == 8 ? CompilerOptions.VERSION_1_8 : String.valueOf(source.javaLevel());
        String localVariables = source.localVariables() ? CompilerOptions.GENERATE : CompilerOptions.DO_NOT_GENERATE;
        return new CompilerOptions(Map.of(
                CompilerOptions.OPTION_Source, level,
                CompilerOptions.OPTION_Compliance, level,
                CompilerOptions.OPTION_TargetPlatform, level,
                CompilerOptions.OPTION_LineNumberAttribute, CompilerOptions.GENERATE,
                CompilerOptions.OPTION_SourceFileAttribute, CompilerOptions.GENERATE,
                CompilerOptions.OPTION_LocalVariableAttribute, localVariables));
    }

    private static final class NameEnvironment implements INameEnvironment {
        private final Map<String, Optional<byte[]>> found = new HashMap<>();
        private final String target;
        private final ClassLookup classPath;

        NameEnvironment(String target, ClassLookup classPath) {
            this.target = target;
            this.classPath = classPath;
        }

        @Override
        public @Nullable NameEnvironmentAnswer findType(char[][] compoundName) {
            String name = CharOperation.toString(compoundName);
            byte[] content = isTarget(name) ? null : read(name).orElse(null);
            try {
                return content == null
                        ? null
                        : new NameEnvironmentAnswer(new ClassFileReader(content, name.toCharArray(), true), null);
            } catch (ClassFormatException e) {
                throw new IllegalArgumentException("The class file of " + name + " is damaged", e);
            }
        }

        @Override
        public @Nullable NameEnvironmentAnswer findType(char[] typeName, char[][] packageName) {
            return findType(CharOperation.arrayConcat(packageName, typeName));
        }

        /** Class loaders cannot list packages, so each name that is neither a class nor inside one counts as one. */
        @Override
        public boolean isPackage(char @Nullable [][] parent, char[] name) {
            return !isClass(CharOperation.toString(CharOperation.arrayConcat(parent, name)))
                    && (parent == null || !isClass(CharOperation.toString(parent)));
        }

        private boolean isClass(String name) {
            return isTarget(name) || read(name).isPresent();
        }

        private boolean isTarget(String name) {
            return name.equals(target) || name.startsWith(target + "$");
        }

        private Optional<byte[]> read(String name) {
            return found.computeIfAbsent(name, absent -> Optional.ofNullable(classPath.find(name)));
        }

        @Override
        public void cleanup() {}
    }
}
