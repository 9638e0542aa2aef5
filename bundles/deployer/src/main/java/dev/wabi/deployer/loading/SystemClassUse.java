package dev.wabi.deployer.loading;

import java.util.List;

/** A class loader that notes which of the JDK's classes for locks, ports and MBeans it has been asked for. */
public interface SystemClassUse {
    /** The beginnings of the names that are noted. */
    List<String> NOTED = List.of(
            "java.nio.channels.",
            "java.net.ServerSocket",
            "java.rmi.",
            "javax.net.",
            "javax.management.",
            "com.sun.net.");

    boolean hasAskedFor(String className);
}
