package dev.wabi.deployer.exclusive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A TCP socket that listens, as Linux lists it. The list has those of other processes too. */
record ListeningPort(int port, String inode) implements Resource {
    private static final String LISTEN = "0A";
    private static final int ADDRESS_COLUMN = 1;
    private static final int STATE_COLUMN = 3;
    private static final int INODE_COLUMN = 9;

    static Set<Resource> all() {
        Set<Resource> all = new HashSet<>();
        for (String table : List.of("/proc/self/net/tcp", "/proc/self/net/tcp6")) {
            try (Stream<String> rows = Files.lines(Path.of(table))) {
                rows.filter(row -> row.contains(" " + LISTEN + " "))
                        .map(row -> row.strip().split(" +", -1))
                        .filter(columns -> columns[STATE_COLUMN].equals(LISTEN))
                        .forEach(columns ->
                                all.add(new ListeningPort(portIn(columns[ADDRESS_COLUMN]), columns[INODE_COLUMN])));
            } catch (IOException | UncheckedIOException noSuchTable) {
                // Another system, or no IPv6.
            }
        }
        return all;
    }

    private static int portIn(String address) {
        return Integer.parseInt(address.substring(address.indexOf(':') + 1), 16);
    }

    @Override
    public String describe() {
        return "the port " + port;
    }

    @Override
    public boolean mayBelongTo(AppCode code) {
        try (DirectoryStream<Path> own = Files.newDirectoryStream(Path.of("/proc/self/fd"), this::isDescriptor)) {
            return own.iterator().hasNext();
        } catch (IOException unreadable) {
            return true;
        }
    }

    /** Nothing shows whether the app asked for this number, or for any. */
    @Override
    public boolean isFixedFor(AppCode code) {
        return true;
    }

    private boolean isDescriptor(Path link) {
        try {
            return Files.readSymbolicLink(link).toString().equals("socket:[" + inode + "]");
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
