package dev.wabi.deployer.tomcat;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.XmlElement;
import dev.wabi.deployer.descriptor.XmlFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an app's context files come to.
 *
 * @param descriptor the app's, with the parameters, entries and resources of the files
 * @param settings those that the files stand for
 */
public record ContextXml(WebDescriptor descriptor, AppSettings settings, ContextFindings findings) {
    /**
     * @param files the app's own last
     * @param contextPath null if the app has none yet
     */
    public static ContextXml translate(
            List<ContextFile> files, WebDescriptor descriptor, AppSettings operator, @Nullable String contextPath) {
        return new Translation(descriptor, operator, contextPath).run(files);
    }

    private static final class Translation {
        private final ContextFindings findings = new ContextFindings();
        private final Map<String, String> settings = new HashMap<>();
        private final AppSettings operator;
        private final ContextAttributes attributes;
        private final NamingElements naming;
        private final Valves valves;

        Translation(WebDescriptor descriptor, AppSettings operator, @Nullable String contextPath) {
            this.operator = operator;
            attributes = new ContextAttributes(settings, contextPath);
            naming = new NamingElements(descriptor, settings);
            valves = new Valves(descriptor.security().login(), operator);
        }

        ContextXml run(List<ContextFile> files) {
            List<ContextElement> contexts = new ArrayList<>();
            for (ContextFile file : files) {
                parse(file).ifPresent(context -> {
                    if (context.takeFlag("override").orElse(false)) {
                        contexts.clear();
                    }
                    contexts.add(context);
                });
            }
            for (ContextElement context : contexts) {
                attributes.read(context);
                context.children().forEach(this::read);
            }
            return new ContextXml(naming.descriptor(), valves.settings().over(new AppSettings(settings)), findings);
        }

        private Optional<ContextElement> parse(ContextFile file) {
            if (file.xml().length <= ContextFile.MAX_BYTES && new String(file.xml(), UTF_8).isBlank()) {
                findings.warnings().add(file.name() + " is empty");
                return Optional.empty();
            }
            XmlElement xml;
            try {
                xml = XmlFiles.parse(
                        file.xml(),
                        ContextFile.MAX_BYTES,
                        finding -> findings.warnings()
                                .add(ContextFindings.located(file.name(), finding.line(), finding.text())));
            } catch (DescriptorException malformed) {
                findings.errors()
                        .add(ContextFindings.located(
                                file.name(),
                                malformed.finding().line(),
                                malformed.finding().text()));
                return Optional.empty();
            }
            ContextElement root = new ContextElement(file.name(), xml, findings);
            if (!root.name().equals("Context")) {
                reportUnknown(root, "the root element is <" + root.name() + ">, not <Context>");
                return Optional.empty();
            }
            return Optional.of(root);
        }

        private void read(ContextElement element) {
            switch (element.name()) {
                case "Parameter" -> naming.addParameter(element);
                case "Environment" -> naming.addEntry(element);
                case "Resource" -> naming.addResource(element);
                case "ResourceLink" -> naming.addLink(element);
                case "Valve" -> valves.add(element);
                case "Realm" -> readRealm(element);
                case "CookieProcessor" -> readCookieProcessor(element);
                case "Resources" -> readResources(element);
                case "WatchedResource" -> {
                    if (!element.text().matches("/?(WEB-INF/web|META-INF/context)\\.xml")) {
                        element.warn(
                                "changes of " + element.text() + " are not watched; deploy the app again after one");
                    }
                }
                default -> readOther(element);
            }
        }

        private void readOther(ContextElement element) {
            String advice = Counterparts.ELEMENTS.get(element.name());
            String className = element.take("className").orElse(element.text());
            if (advice != null) {
                element.warn("<" + element.name() + "> is ignored; " + advice);
            } else if (element.name().matches("Listener|InstanceListener|WrapperLifecycle|WrapperListener")) {
                String fault = "the <" + element.name() + "> " + className + " does not run";
                if (className.matches("org\\.apache\\.catalina\\.(core|mbeans|startup)\\.\\w+")) {
                    element.warn(fault + "; it looks after Tomcat itself");
                } else {
                    element.unguarded(fault + ", and may guard the app. Move its work to a listener in web.xml");
                }
            } else {
                reportUnknown(element, "<" + element.name() + "> is no element of a <Context>");
            }
        }

        private static void reportUnknown(ContextElement element, String fault) {
            if (element.mayGuard()) {
                element.unguarded(fault + ", and what it holds may be meant to guard the app. Mend it or remove it");
            } else {
                element.warn(fault + ", so it is ignored");
            }
        }

        private void readRealm(ContextElement realm) {
            String subject = "the Realm " + realm.take("className").orElse("without a className");
            operator.get("realm")
                    .ifPresentOrElse(
                            chosen -> realm.warn(subject + " is replaced by the setting realm=" + chosen),
                            () -> realm.unguarded(
                                    subject + " is Tomcat's, and another realm's users would get in."
                                            + " Choose one of Wabi's by realm=file or realm=jaas in the app's file in etc/apps/"));
        }

        private void readCookieProcessor(ContextElement processor) {
            processor
                    .take("sameSiteCookies")
                    .map(value -> value.toLowerCase(Locale.ROOT))
                    .ifPresent(value -> {
                        if (value.matches("unset|none|lax|strict")) {
                            settings.put("cookieSameSite", value);
                        } else {
                            processor.refuse(
                                    "sameSiteCookies=\"" + value + "\" is none of unset, none, lax and strict");
                        }
                    });
            processor
                    .take("className")
                    .filter(name -> !name.equals("org.apache.tomcat.util.http.Rfc6265CookieProcessor"))
                    .ifPresent(name -> processor.warn(name + " does not run; Wabi has one parser of cookies"));
            processor.ignoreRest("Wabi has one parser of cookies");
        }

        private void readResources(ContextElement resources) {
            resources.takeFlag("allowLinking").ifPresent(flag -> settings.put("allowLinking", flag.toString()));
            resources.ignoreRest("app.fileCacheBytes sizes the cache of static files");
            for (ContextElement mounted : resources.children()) {
                String mount = mounted.take("webAppMount").orElse("/");
                String fault = "<" + mounted.name() + "> mounts nothing at " + mount;
                if (mounted.name().equals("PreResources") && mount.matches("/WEB-INF(/|/web.xml)?")) {
                    mounted.unguarded(fault + ", and may hold another web.xml. Put its files into the app");
                } else {
                    mounted.warn(fault + "; put classes and jars into the base's lib/, and link other files into an"
                            + " exploded app that has allowLinking=true");
                }
            }
        }
    }
}
