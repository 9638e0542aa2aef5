package dev.wabi.deployer.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.JasperOptions;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.deployer.archive.AppLayout;
import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Content;
import dev.wabi.deployer.archive.Packer;
import dev.wabi.deployer.compatibility.Compatibility;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.DescriptorReader.Inspection;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.loading.LibFolder;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScanner;
import dev.wabi.deployer.scan.ClassIndex;
import dev.wabi.deployer.scan.NewerCalls;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.jar.Attributes;
import org.jspecify.annotations.Nullable;

/** Runs every check on one file. */
final class AppCheck {
    private static final ArchiveLimits DEFAULT_LIMITS = new ArchiveLimits(1L << 30, 100_000);

    private final ApiLevel level;
    private final List<Path> libFolder;
    private final Report report;

    private AppCheck(ApiLevel level, List<Path> libFolder, Report report) {
        this.level = level;
        this.libFolder = libFolder;
        this.report = report;
    }

    /**
     * Checks a WAR, a web bundle, an exploded app, or a web.xml or context.xml alone.
     *
     * @throws IOException with a message for the user, if it cannot be read
     */
    static Report of(String file, ApiLevel level, @Nullable String libFolder) throws IOException {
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
                new AppCheck(level, LibFolder.classPath(libFolder), report).checkApp(path);
            }
        } catch (IOException | UncheckedIOException | InvalidPathException e) {
            String reason =
                    e instanceof AccessDeniedException ? "no permission to read " + e.getMessage() : e.getMessage();
            throw new IOException(file + " cannot be checked: " + reason, e);
        }
        return report;
    }

    private void checkApp(Path file) throws IOException {
        try (Content content = Content.of(file, DEFAULT_LIMITS)) {
            Attributes manifest = content.manifest().getMainAttributes();
            AppLayout layout = AppLayout.of(file, content, manifest);
            Optional.ofNullable(layout.note()).ifPresent(note -> report.addForApp(false, note));
            boolean isPacked = !Files.isDirectory(file);
            Path folder = isPacked ? Files.createTempDirectory("wabi-check") : file.toRealPath();
            try {
                if (isPacked) {
                    Packer.unpack(content, folder, DEFAULT_LIMITS);
                }
                List<Path> classPath = AppFiles.resolve(folder, layout.classPath(content, manifest));
                checkFiles(
                        new AppFiles(folder, folder, classPath, layout.isBundle() ? List.of() : libFolder),
                        manifest,
                        layout);
            } finally {
                if (isPacked) {
                    Disk.delete(folder);
                }
            }
        }
    }

    private void checkFiles(AppFiles app, Attributes manifest, AppLayout layout) throws IOException {
        ParsedDescriptor webXml = ParsedDescriptor.NONE;
        Path file = app.folder().resolve("WEB-INF/web.xml");
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                webXml = checkDescriptor(in, report);
            }
        } else {
            report.add(Finding.warning(0, "there is none in WEB-INF, so the app has only its files and pages"));
        }
        for (ServletDefinition servlet : webXml.descriptor().servlets()) {
            String page = servlet.jspFile();
            if (page != null && !Files.exists(app.folder().resolve("." + page))) {
                report.add(Finding.error(servlet.line(), "the <jsp-file> " + page + " is missing"));
            }
        }
        AppSettings settings = ContextCheck.ofApp(app.folder(), webXml.descriptor(), report);
        try (ClassIndex index = new ClassIndex(app)) {
            Compatibility compatibility =
                    Compatibility.of(app, webXml.descriptor(), AppScanner.scan(index, webXml), level, settings);
            report.needs(compatibility.needed());
            compatibility.refusals().forEach(text -> report.addForApp(true, text));
            compatibility.failingCode().forEach(text -> report.addForApp(true, text));
            compatibility.warnings().forEach(text -> report.addForApp(false, text));
            if (compatibility.needed() != ApiLevel.JAKARTA) {
                new DeclaredClasses(index, manifest, layout.isBundle(), report).check(webXml.descriptor());
                new NewerCalls(index).anywhereInLibraries(level).forEach(text -> report.addForApp(false, text));
            }
        }
    }

    private static ParsedDescriptor checkDescriptor(InputStream in, Report report) throws IOException {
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
            return inspection.parsed();
        } catch (DescriptorException e) {
            report.add(e.finding());
            return ParsedDescriptor.NONE;
        }
    }
}
