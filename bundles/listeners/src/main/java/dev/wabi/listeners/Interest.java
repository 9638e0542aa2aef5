package dev.wabi.listeners;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.event.AppObserver;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.osgi.framework.Constants;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What an observer's service properties ask for.
 *
 * @param contextPaths empty for all apps
 */
record Interest(Set<String> contextPaths, Set<Topic> topics) {
    private static final Logger LOG = LoggerFactory.getLogger(Interest.class);

    static Interest of(Map<String, Object> properties) {
        Set<String> paths = ServiceProperties.strings(properties.get(AppObserver.APPS))
                .map(ContextPaths::parse)
                .collect(Collectors.toSet());
        Set<String> labels = ServiceProperties.strings(properties.get(AppObserver.EVENTS))
                .collect(Collectors.toCollection(TreeSet::new));
        Set<Topic> topics = EnumSet.allOf(Topic.class);
        if (!labels.isEmpty()) {
            topics.removeIf(topic -> !labels.remove(topic.label()));
        }
        if (!labels.isEmpty()) {
            LOG.warn(
                    "Observer service {} asks for {}, but the events are life-cycle, session and request",
                    properties.get(Constants.SERVICE_ID),
                    labels);
        }
        return new Interest(paths, topics);
    }

    boolean covers(Topic topic, String contextPath) {
        return topics.contains(topic) && (contextPaths.isEmpty() || contextPaths.contains(contextPath));
    }
}
