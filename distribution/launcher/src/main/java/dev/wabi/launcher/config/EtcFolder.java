package dev.wabi.launcher.config;

import dev.wabi.api.config.AppSettings;
import dev.wabi.launcher.files.Folders;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A folder of etc/ whose files each stand for one configuration: that of the prefix and the name without the suffix. */
public record EtcFolder(Path path, String suffix, String pidPrefix) {
    static final String APP_PREFIX = AppSettings.FACTORY_PID + "~";
    private static final String DATA_SOURCE_PREFIX = "dev.wabi.datasource~";

    /** @param misnamed files that someone may expect to be read */
    record Listing(Map<String, Path> filesByPid, List<Path> misnamed) {}

    public static List<EtcFolder> allIn(Path etc) {
        return List.of(
                new EtcFolder(etc, ".cfg", ""),
                new EtcFolder(etc.resolve("apps"), ".properties", APP_PREFIX),
                new EtcFolder(etc.resolve("datasources"), ".properties", DATA_SOURCE_PREFIX));
    }

    boolean isSourceOf(String pid) {
        return pidPrefix.isEmpty()
                ? !pid.startsWith(APP_PREFIX) && !pid.startsWith(DATA_SOURCE_PREFIX)
                : pid.startsWith(pidPrefix);
    }

    boolean isMissing() {
        return Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
    }

    void create() throws IOException {
        Folders.createPrivate(path);
    }

    /** Goes by names alone, so that a broken link is a file that cannot be read rather than no file. */
    Listing list() throws IOException {
        Listing listing = new Listing(new TreeMap<>(), new ArrayList<>());
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
            for (Path file : entries) {
                String name = file.getFileName().toString();
                if (name.startsWith(".") || name.endsWith("~")) {
                    continue;
                }
                if (name.endsWith(suffix)) {
                    listing.filesByPid().put(pidPrefix + name.substring(0, name.length() - suffix.length()), file);
                } else if (!pidPrefix.isEmpty() || isMisnamedInEtc(name.toLowerCase(Locale.ROOT), name)) {
                    listing.misnamed().add(file);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(path + " cannot be listed", e);
        }
        return listing;
    }

    /** etc/ itself also holds keys, users and whatever else settings refer to. */
    private boolean isMisnamedInEtc(String lowerCase, String name) {
        return lowerCase.contains(suffix)
                || (lowerCase.startsWith("wabi.prop") && !name.equals("wabi.properties"))
                || ((lowerCase.equals("apps") || lowerCase.equals("datasources")) && !name.equals(lowerCase));
    }
}
