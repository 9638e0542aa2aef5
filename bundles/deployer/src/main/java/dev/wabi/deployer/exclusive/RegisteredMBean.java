package dev.wabi.deployer.exclusive;

import java.util.HashSet;
import java.util.Set;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** @param loaderIdentity of its class, since another version may have put its own under the name */
record RegisteredMBean(MBeanServer server, ObjectName name, int loaderIdentity) implements Resource {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    /** Asks only the servers that exist: making the platform's costs time and memory. */
    static Set<Resource> all() {
        Set<Resource> all = new HashSet<>();
        for (MBeanServer server : MBeanServerFactory.findMBeanServer(null)) {
            for (ObjectName name : server.queryNames(null, null)) {
                try {
                    all.add(new RegisteredMBean(server, name, System.identityHashCode(server.getClassLoaderFor(name))));
                } catch (InstanceNotFoundException goneMeanwhile) {
                    // Then nobody holds it.
                }
            }
        }
        return all;
    }

    @Override
    public String describe() {
        return "the MBean " + name;
    }

    /** A StandardMBean or a model MBean is of the JDK, and gives only the name of the class behind it. */
    @Override
    public boolean mayBelongTo(AppCode code) {
        try {
            ClassLoader loader = server.getClassLoaderFor(name);
            return loader != null
                    ? code.owns(loader)
                    : code.hasDefined(server.getObjectInstance(name).getClassName());
        } catch (InstanceNotFoundException goneMeanwhile) {
            return false;
        }
    }

    @Override
    public boolean isFixedFor(AppCode code) {
        return !GENERATED.matcher(name.getCanonicalName()).find();
    }

    @Override
    public void free() {
        try {
            server.unregisterMBean(name);
        } catch (InstanceNotFoundException goneMeanwhile) {
            // One MBean may take others with it.
        } catch (JMException | RuntimeException e) {
            LOG.warn("Cannot unregister {}: {}", describe(), e.toString());
        }
    }
}
