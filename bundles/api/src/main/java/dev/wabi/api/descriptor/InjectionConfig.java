package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;

/**
 * What a descriptor says in the place of the annotations Resource, PostConstruct and PreDestroy. The annotations
 * themselves are read when an object is made.
 *
 * @param lookupNames from a name in {@code java:comp/env} to the {@code <lookup-name>} that it stands for
 * @param postConstruct the method's name, by class
 * @param preDestroy the method's name, by class
 */
public record InjectionConfig(
        List<Target> targets,
        Map<String, String> lookupNames,
        Map<String, String> postConstruct,
        Map<String, String> preDestroy) {
    public static final InjectionConfig NONE = new InjectionConfig(List.of(), Map.of(), Map.of(), Map.of());

    public InjectionConfig {
        targets = List.copyOf(targets);
        lookupNames = Map.copyOf(lookupNames);
        postConstruct = Map.copyOf(postConstruct);
        preDestroy = Map.copyOf(preDestroy);
    }

    /**
     * An {@code <injection-target>}.
     *
     * @param name of the environment entry or reference that it stands in
     * @param member a field, or the property of a setter
     */
    public record Target(String name, String className, String member) {}
}
