package dev.wabi.deployer.check;

import dev.wabi.api.descriptor.JasperOptions;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.DescriptorReader.Inspection;
import dev.wabi.deployer.descriptor.Finding;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.zip.ZipException;

/** Runs every check on one file. */
final class AppCheck {
    private AppCheck() {}

    /**
     * Checks a WAR, a web bundle, an exploded app, or a web.xml or context.xml alone.
     *
     * @throws IOException with a message for the user, if it cannot be read
     */
    static Report of(String file, ServletApi api) throws IOException {
        Report report = new Report(file);
        try {
            Path path = Path.of(file);
            if (!Files.exists(path)) {
                throw new IOException("there is no such file");
            }
            if (Files.isRegularFile(path) && file.toLowerCase(Locale.ROOT).endsWith(".xml")) {
                if (!ContextCheck.ofFile(path, report)) {
                    try (InputStream in = Files.newInputStream(path)) {
                        checkDescriptor(in, report);
                    }
                }
            } else {
                try (AppFiles files = AppFiles.open(path)) {
                    checkApp(files, api, report);
                }
            }
        } catch (ZipException e) {
            throw new IOException(file + " cannot be checked: it is no intact archive (" + e.getMessage() + ")", e);
        } catch (IOException | UncheckedIOException | InvalidPathException e) {
            String reason =
                    e instanceof AccessDeniedException ? "no permission to read " + e.getMessage() : e.getMessage();
            throw new IOException(file + " cannot be checked: " + reason, e);
        }
        return report;
    }

    private static void checkApp(AppFiles files, ServletApi api, Report report) throws IOException {
        WebDescriptor descriptor = WebDescriptor.EMPTY;
        if (files.has("WEB-INF/web.xml")) {
            try (InputStream in = files.read("WEB-INF/web.xml")) {
                descriptor = checkDescriptor(in, report);
            }
        } else {
            report.add(Finding.warning(0, "there is none in WEB-INF, so the app has only its files and pages"));
        }
        for (ServletDefinition servlet : descriptor.servlets()) {
            String page = servlet.jspFile();
            if (page != null && !files.has(page.substring(1))) {
                report.add(Finding.error(servlet.line(), "the <jsp-file> " + page + " is missing"));
            }
        }
        ContextCheck.ofApp(files, descriptor, report);
        ClassPath classPath = new ClassPath(files);
        TypeIndex types = TypeIndex.of(classPath, report);
        Set<String> declared = new DeclaredClasses(types, classPath, report).check(descriptor);
        new NewerCalls(types, api).check(classPath, declared, report);
    }

    private static WebDescriptor checkDescriptor(InputStream in, Report report) throws IOException {
        try {
            Inspection inspection = DescriptorReader.inspect(
                    in.readNBytes(DescriptorReader.DEFAULT_MAX_BYTES + 1),
                    DescriptorReader.DEFAULT_MAX_BYTES,
                    DescriptorReader.DEFAULT_MAX_DEPTH);
            inspection.findings().forEach(report::add);
            JasperOptions.ignoredIn(inspection.descriptor())
                    .forEach(option -> report.add(Finding.warning(option.line(), option.text())));
            Grammars.validate(inspection.document(), inspection.descriptor().version())
                    .forEach(report::add);
            return inspection.descriptor();
        } catch (DescriptorException e) {
            report.add(e.finding());
            return WebDescriptor.EMPTY;
        }
    }
}
