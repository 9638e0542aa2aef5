package dev.wabi.deployer.loading;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.AppSettings;
import dev.wabi.deployer.archive.Clause;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.compatibility.Compatibility;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorFile;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.pluggability.EffectiveDescriptor;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.ScanCache;
import dev.wabi.deployer.settings.AppConfiguration;
import dev.wabi.deployer.settings.SettingsCheck;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.tomcat.ContextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;

/** Unpacks a resolved web bundle and reads what it says about itself. */
public final class AppPreparer {
    private static final String DESCRIPTOR = "WEB-INF/web.xml";
    private static final String SCAN = "scan";

    private final BundleContext context;
    private final Path base;
    private final Unpacker unpacker;
    private final DescriptorReader reader;

    public AppPreparer(
            BundleContext context, Path base, Unpacker unpacker, int maxDescriptorBytes, int maxDescriptorDepth) {
        this.context = context;
        this.base = base;
        this.unpacker = unpacker;
        this.reader = new DescriptorReader(ApiLevel.running(), maxDescriptorBytes, maxDescriptorDepth);
    }

    public PreparedApp prepare(Bundle bundle, String contextPath, AppSettings given) throws Failure {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        if (wiring == null) {
            throw Failure.postponed();
        }
        Unpacker.Unpacked unpacked;
        try {
            unpacked = unpacker.unpack(wiring);
        } catch (IOException e) {
            throw Failure.of("The app cannot be unpacked", e);
        }
        List<String> warnings = new ArrayList<>();
        Optional.ofNullable(Bundles.header(bundle, Manifests.NOTE)).ifPresent(warnings::add);
        AppSettings operator = SettingsCheck.ofOperator(given, contextPath, warnings);
        DescriptorFile webXml = readDescriptor(unpacked.files().resolve(DESCRIPTOR));
        List<Path> classPath = classPath(wiring, unpacked.files());
        List<BundleWiring> shared = ExtensionLists.of(context, bundle, classPath);
        String folder = Bundles.header(bundle, Manifests.FOLDER);
        Path root = folder == null ? unpacked.files() : base.resolve(folder);
        if (!Files.isDirectory(root)) {
            throw new Failure("The app's folder " + root + " is gone");
        }
        try {
            boolean isWar = Bundles.header(bundle, Manifests.CONVERTED) != null;
            List<Path> libFolder = LibFolder.classPath(isWar ? context.getProperty(LibFolder.PROPERTY) : null);
            boolean servlet3 = reader.level() == ApiLevel.SERVLET_3;
            AppFiles files = new AppFiles(
                    unpacked.files(),
                    root,
                    classPath,
                    libFolder,
                    servlet3 ? Dependencies.of(wiring, shared) : List.of());
            ParsedDescriptor alone = reader.describe(webXml);
            AppScan scan = ScanCache.get(unpacked.folder().resolve(SCAN), files, alone, reader.level());
            ParsedDescriptor effective =
                    EffectiveDescriptor.of(reader, webXml, alone, files, scan).requireDeployable();
            warnings.addAll(effective.warnings());
            // An exploded app runs from a copy of the file, as of web.xml, but one stored by Wabi 1.0 has none.
            Path own = Files.exists(unpacked.files().resolve(ContextFile.IN_APP)) ? unpacked.files() : root;
            List<ContextFile> contextFiles = ContextFile.findAll(base, contextPath, own, warnings);
            AppConfiguration app =
                    AppConfiguration.merge(effective.descriptor(), contextFiles, operator, contextPath, warnings);
            AppSettings settings = app.settings().over(effective.settings());
            requireCompatible(
                    Compatibility.of(files, effective.descriptor(), scan, reader.level(), settings), warnings);
            List<Path> resourceJars = servlet3
                    ? scan.jarsWithResources(files, effective.descriptor().pluggability())
                    : List.of();
            return new PreparedApp(
                    contextPath,
                    wiring,
                    unpacked,
                    root,
                    unpackJarResources(unpacked, resourceJars),
                    classPath,
                    shared,
                    app.descriptor(),
                    settings,
                    List.copyOf(warnings));
        } catch (DescriptorException e) {
            throw new Failure(String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            throw Failure.of("The app's classes cannot be read", e);
        }
    }

    private @Nullable Path unpackJarResources(Unpacker.Unpacked unpacked, List<Path> jars) throws Failure {
        try {
            return jars.isEmpty() ? null : unpacker.unpackJarResources(unpacked, jars);
        } catch (IOException e) {
            throw Failure.of("The app cannot be unpacked", e);
        }
    }

    private static void requireCompatible(Compatibility compatibility, List<String> warnings) throws Failure {
        if (!compatibility.refusals().isEmpty()) {
            throw new Failure(String.join(". ", compatibility.refusals()));
        }
        warnings.addAll(compatibility.failingCode());
        warnings.addAll(compatibility.warnings());
    }

    private DescriptorFile readDescriptor(Path file) throws Failure {
        try {
            return Files.exists(file) ? reader.parseWebXml(reader.bytesOf(file)) : reader.absentWebXml();
        } catch (DescriptorException e) {
            throw new Failure(String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            throw Failure.of(DESCRIPTOR + " cannot be read", e);
        }
    }

    private static List<Path> classPath(BundleWiring wiring, Path files) {
        List<String> entries = Stream.concat(Stream.of(wiring.getRevision()), Bundles.fragments(wiring).stream())
                .map(revision -> Bundles.header(revision.getBundle(), Constants.BUNDLE_CLASSPATH))
                .flatMap(header -> Clause.paths(header == null ? "." : header).stream())
                .toList();
        return AppFiles.resolve(files, entries);
    }
}
