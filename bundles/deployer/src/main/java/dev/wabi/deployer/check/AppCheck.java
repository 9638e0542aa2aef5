package dev.wabi.deployer.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.DefaultServletOptions;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.archive.AppLayout;
import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Content;
import dev.wabi.deployer.archive.JarResources;
import dev.wabi.deployer.archive.Packer;
import dev.wabi.deployer.compatibility.Compatibility;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorFile;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.loading.LibFolder;
import dev.wabi.deployer.pluggability.EffectiveDescriptor;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScanner;
import dev.wabi.deployer.scan.ClassIndex;
import dev.wabi.deployer.scan.NewerCalls;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.jar.Attributes;
import org.jspecify.annotations.Nullable;

/** Runs every check on one file. */
final class AppCheck {
    private static final ArchiveLimits DEFAULT_LIMITS = new ArchiveLimits(1L << 30, 100_000);

    private final ApiLevel level;
    private final DescriptorReader reader;
    private final List<Path> libFolder;
    private final List<Finding> violations = new ArrayList<>();
    private final Report report;

    private AppCheck(ApiLevel level, List<Path> libFolder, Report report) {
        this.level = level;
        this.reader = new DescriptorReader(level);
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
                    AppCheck check = new AppCheck(level, List.of(), report);
                    check.report(check.reader.describe(check.parseWebXml(path)));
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
                        new AppFiles(folder, folder, classPath, layout.isBundle() ? List.of() : libFolder, List.of()),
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
        Path file = app.folder().resolve("WEB-INF/web.xml");
        if (!Files.exists(file) && level != ApiLevel.SERVLET_3) {
            report.add(Finding.warning(0, "there is none in WEB-INF, so the app has only its files and pages"));
        }
        DescriptorFile webXml = Files.exists(file) ? parseWebXml(file) : reader.absentWebXml();
        ParsedDescriptor alone = reader.describe(webXml);
        try (ClassIndex index = new ClassIndex(app)) {
            AppScan scan = AppScanner.scan(index, alone, level);
            ParsedDescriptor effective = EffectiveDescriptor.of(reader, webXml, alone, app, scan);
            report(effective);
            checkPages(app, scan, effective.descriptor());
            AppSettings settings = ContextCheck.ofApp(app.folder(), effective.descriptor(), report);
            Compatibility compatibility = Compatibility.of(app, effective.descriptor(), scan, level, settings);
            report.needs(
                    level == ApiLevel.SERVLET_3 && compatibility.needed() == level
                            ? lowestLevel(app, index, webXml)
                            : compatibility.needed());
            compatibility.refusals().forEach(text -> report.addForApp(true, text));
            compatibility.failingCode().forEach(text -> report.addForApp(true, text));
            compatibility.warnings().forEach(text -> report.addForApp(false, text));
            if (compatibility.needed() != ApiLevel.JAKARTA) {
                new DeclaredClasses(index, manifest, layout.isBundle(), report).check(effective.descriptor());
            }
            if (compatibility.needed() != ApiLevel.JAKARTA && level != ApiLevel.SERVLET_3) {
                new NewerCalls(index).anywhereInLibraries(level).forEach(text -> report.addForApp(false, text));
            }
        }
    }

    /** What a check on Servlet 2.4 says that the app needs. */
    private static ApiLevel lowestLevel(AppFiles app, ClassIndex index, DescriptorFile webXml) throws IOException {
        ApiLevel lowest = ApiLevel.SERVLET_2_4;
        ParsedDescriptor parsed = new DescriptorReader(lowest).describe(webXml);
        AppScan scan = AppScanner.scan(index, parsed, lowest);
        ApiLevel needed = Compatibility.of(app, parsed.descriptor(), scan, lowest, AppSettings.NONE)
                .needed();
        return needed == ApiLevel.JAKARTA ? ApiLevel.SERVLET_3 : needed;
    }

    private void checkPages(AppFiles app, AppScan scan, WebDescriptor descriptor) throws IOException {
        List<Path> jars =
                level == ApiLevel.SERVLET_3 ? scan.jarsWithResources(app, descriptor.pluggability()) : List.of();
        try (Content ofJars = JarResources.of(jars, DEFAULT_LIMITS)) {
            for (ServletDefinition servlet : descriptor.servlets()) {
                String page = servlet.jspFile();
                if (page != null
                        && !Files.exists(app.folder().resolve("." + page))
                        && !ofJars.names().contains(page.substring(1))) {
                    report.add(true, servlet.line(), servlet.origin(), "the <jsp-file> " + page + " is missing");
                }
            }
        }
    }

    /** A file that cannot be parsed is reported, and the app is checked as if it had none. */
    private DescriptorFile parseWebXml(Path file) throws IOException {
        try {
            DescriptorFile webXml = reader.parseWebXml(reader.bytesOf(file));
            violations.addAll(Grammars.validate(webXml.document(), webXml.version()));
            return webXml;
        } catch (DescriptorException e) {
            report.add(e.finding());
            return reader.absentWebXml();
        }
    }

    private void report(ParsedDescriptor parsed) {
        parsed.findings().forEach(report::add);
        level.jasperOptions()
                .ignoredIn(parsed.descriptor())
                .forEach(option -> report.add(Finding.warning(option.line(), option.text())));
        for (ServletDefinition servlet : parsed.descriptor().servlets()) {
            if (DefaultServletOptions.TOMCAT_CLASS.equals(servlet.className())) {
                for (String ignored : DefaultServletOptions.ignored(servlet.initParams())) {
                    report.add(
                            false,
                            servlet.line(),
                            servlet.origin(),
                            "the servlet '" + servlet.name() + "' ignores its parameter " + ignored);
                }
            }
        }
        violations.forEach(report::add);
    }
}
