package dev.wabi.naming;

import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition;
import dev.wabi.naming.datasource.ConfiguredDataSource;
import dev.wabi.naming.datasource.Drivers;
import dev.wabi.naming.resource.DefinedResource;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The resources that one app defines for itself. */
final class OwnResources {
    private final ClassLoader app;
    private final Drivers drivers;
    private final Path base;
    private final Deque<DefinedResource> lastFirst = new ArrayDeque<>();

    OwnResources(ClassLoader app, Drivers drivers, Path base) {
        this.app = app;
        this.drivers = drivers;
        this.base = base;
    }

    /** The file is asked and not its service, which may come only after the app has begun to use its own database. */
    boolean hasOperatorsFile(String name) {
        return new File(base.toFile(), ConfiguredDataSource.file(name.replaceFirst("^jdbc/", ""))).exists();
    }

    DefinedResource add(ResourceDefinition definition) {
        DefinedResource resource = new DefinedResource(definition, app, drivers);
        lastFirst.push(resource);
        return resource;
    }

    void close() {
        lastFirst.forEach(DefinedResource::close);
    }
}
