package dev.wabi.deployer.store;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** A version whose bundle is installed but not started, and which the ledger does not name yet. */
record Candidate(StoredVersion version, String contextPath, Bundle bundle) {

    /** Converts and installs a file. A WAR that is also a bundle, but cannot run as one here, runs as a WAR. */
    static Candidate ofFile(Toolbox tools, Shelf shelf, int number, Order order, @Nullable Bundle beside)
            throws Failure {
        Converter converter = tools.converter();
        String source = converter.nameOf(order.file());
        Path jar = shelf.jar(number);
        try {
            if (!WebPaths.isValid(order.contextPath())) {
                throw new IOException(WebPaths.complaint(order.contextPath()));
            }
            boolean couldBeWar = converter.writeApp(order.file(), order.contextPath(), null, jar);
            Bundle bundle = couldBeWar ? null : tools.installer().installVersion(shelf.location(number), jar);
            if (bundle == null) {
                try {
                    bundle = installResolved(tools, shelf.location(number), jar, beside);
                } catch (Failure asBundle) {
                    String note = "It runs as a plain WAR, since it cannot run as a bundle. " + asBundle.reason();
                    converter.writeApp(order.file(), order.contextPath(), note, jar);
                    bundle = tools.installer().installVersion(shelf.location(number), jar);
                }
            }
            return new Candidate(StoredVersion.of(number, bundle, source), order.contextPath(), bundle);
        } catch (IOException e) {
            throw Failure.of(source + " cannot be deployed", e);
        }
    }

    /** Installs a stored version again, under a new number, since its old bundle may still be draining. */
    static Candidate ofStored(Toolbox tools, Shelf shelf, StoredVersion stored) throws Failure {
        int number = shelf.nextNumber();
        try {
            Files.copy(shelf.jar(stored.number()), shelf.jar(number), StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            throw Failure.of("The stored version cannot be read", e);
        }
        Bundle bundle = tools.installer().installVersion(shelf.location(number), shelf.jar(number));
        String path =
                Objects.requireNonNullElse(WebPaths.of(bundle), shelf.ledger().contextPath());
        return new Candidate(stored.reinstalled(number, bundle), path, bundle);
    }

    private static Bundle installResolved(Toolbox tools, String location, Path jar, @Nullable Bundle beside)
            throws Failure {
        Bundle bundle = tools.installer().installVersion(location, jar);
        Failure failure = tools.installer().resolve(bundle, beside);
        if (failure != null) {
            tools.installer().uninstall(bundle);
            throw failure;
        }
        return bundle;
    }
}
