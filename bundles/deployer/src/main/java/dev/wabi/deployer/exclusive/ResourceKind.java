package dev.wabi.deployer.exclusive;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Where the resources of one kind are listed, and the JDK's classes without which an app cannot take one. */
enum ResourceKind {
    FILE_LOCK(LockedFile::all, "java.nio.channels.FileChannel", "java.nio.channels.AsynchronousFileChannel"),
    PORT(
            ListeningPort::all,
            "java.net.ServerSocket",
            "java.nio.channels.ServerSocketChannel",
            "java.nio.channels.AsynchronousServerSocketChannel",
            "javax.net.ServerSocketFactory",
            "javax.net.ssl.SSLServerSocketFactory",
            "java.rmi.registry.LocateRegistry",
            "java.rmi.server.UnicastRemoteObject",
            "javax.management.remote.JMXConnectorServerFactory",
            "com.sun.net.httpserver.HttpServer",
            "com.sun.net.httpserver.HttpsServer"),
    MBEAN(RegisteredMBean::all, "javax.management.MBeanServer", "javax.management.ObjectName");

    @SuppressWarnings("ImmutableEnumChecker") // A static method.
    private final Supplier<Set<Resource>> listing;

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
    private final List<String> entryClasses;

    ResourceKind(Supplier<Set<Resource>> listing, String... entryClasses) {
        this.listing = listing;
        this.entryClasses = List.of(entryClasses);
    }

    Set<Resource> present() {
        return listing.get();
    }

    boolean isWithinReachOf(AppCode code) {
        return entryClasses.stream().anyMatch(code::hasAskedFor);
    }
}
