package dev.wabi.deployer.check;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.config.TextFiles;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.settings.AppConfiguration;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.tomcat.ContextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reports what a deploy says of an app's context.xml, and of the settings that the app makes itself. */
final class ContextCheck {
    private static final Pattern ROOT_ELEMENT = Pattern.compile("<(?![?!])([^\\s/>]+)");

    private ContextCheck() {}

    /** Returns the settings that the app makes itself. */
    static AppSettings ofApp(Path folder, WebDescriptor descriptor, Report report) throws IOException {
        List<ContextFile> found = new ArrayList<>();
        if (Files.exists(folder.resolve(ContextFile.IN_APP))) {
            try (InputStream in = Files.newInputStream(folder.resolve(ContextFile.IN_APP))) {
                found.add(ContextFile.read(ContextFile.IN_APP, in));
            }
        }
        return check(found, descriptor, report);
    }

    /** Returns false, and reports nothing, if the file's root element is not {@code <Context>}. */
    static boolean ofFile(Path path, Report report) throws IOException {
        ContextFile file;
        try (InputStream in = Files.newInputStream(path)) {
            file = ContextFile.read(String.valueOf(path.getFileName()), in);
        }
        String text = TextFiles.decode(file.xml()).replaceAll("(?s)<!--.*?(-->|$)", "");
        boolean isContext = ROOT_ELEMENT
                .matcher(text)
                .results()
                .limit(1)
                .anyMatch(root -> root.group(1).equals("Context"));
        if (isContext) {
            check(List.of(file), WebDescriptor.EMPTY, report);
        }
        return isContext;
    }

    private static AppSettings check(List<ContextFile> files, WebDescriptor descriptor, Report report) {
        List<String> warnings = new ArrayList<>();
        AppSettings settings = AppSettings.NONE;
        try {
            settings = AppConfiguration.merge(descriptor, files, AppSettings.NONE, null, warnings)
                    .settings();
        } catch (Failure refusal) {
            report.addForApp(true, refusal.reason());
        }
        warnings.forEach(warning -> report.addForApp(false, warning));
        return settings;
    }
}
