package dev.wabi.deployer.tomcat;

import java.util.HashMap;
import java.util.Map;

/** For what Wabi does not take from a context file and cannot guard an app: what Wabi has, or does, in its place. */
final class Counterparts {
    static final Map<String, String> ELEMENTS = table("""
            Manager: sessions outlast restarts by themselves, and --sessions redis://HOST:PORT shares them
            Loader: an app's own classes come first, and then those in the base's lib/
            JarScanner: Wabi looks for tag libraries in all of an app's jars
            Logger: what an app logs goes to logs/wabi.log
            Transaction: Wabi binds no java:comp/UserTransaction; declare the manager as a <Resource> with its factory
            Ejb LocalEjb Service ResourceEnvRef: publish the object as an OSGi service, and choose it by resource.NAME
            ResourceParams: write its parameters as attributes of the <Resource>
            """);

    /** By simple name, for those in Tomcat's own packages. */
    static final Map<String, String> VALVES = table("""
            AccessLogValve ExtendedAccessLogValve JsonAccessLogValve FastCommonAccessLogValve JDBCAccessLogValve \
            RequestDumperValve: the accessLog. settings write one log for all apps
            ErrorReportValve JsonErrorReportValve ProxyErrorReportValve: Wabi's error pages show no stack trace, and \
            <error-page> replaces them
            RemoteIpValve: list your proxies in the setting http.trustedProxies
            SSLValve: client certificates count only where Wabi ends TLS itself, by the setting tls.clientCa
            HealthCheckValve: --admin-port serves /health/live and /health/ready
            SemaphoreValve: the app's setting workers limits the requests that it runs at once
            ParameterLimitValve: the app's setting maxParameters limits the parameters of a request
            StuckThreadDetectionValve: a blocked app takes only its share of the workers, which the setting workers sets
            CrawlerSessionManagerValve: a crawler gets a session like any other client
            PersistentValve LoadBalancerDrainingValve ReplicationValve JvmRouteBinderValve: --sessions \
            redis://HOST:PORT shares sessions between nodes
            SingleSignOn ClusterSingleSignOn: each app has a login of its own
            """);

    static final Map<String, String> ATTRIBUTES = table("""
            docBase: the app is the WAR or folder that was deployed; put it, or a link to it, into deploy/
            reloadable: an exploded app is swapped when its classes change, unless deploy.reload is false
            antiJARLocking antiResourceLocking unpackWAR: an app runs from Wabi's own unpacked copy
            copyXML: the file is read where it is, at each start of the app
            workDir: each version has its own folder under data/deployer/
            unloadDelay: deploy.drainSeconds sets how long a stop waits for requests
            swallowOutput: System.out stays the standard output of the process
            privileged: Wabi has none of Tomcat's own servlets; the console does the manager's work
            useNaming: each app has a java:comp/env
            jndiExceptionOnFailedWrite: a write to java: always throws
            failCtxIfServletStartFails: web:list shows a failed servlet, and a swap that brings one is refused
            preemptiveAuthentication: credentials are checked only on paths that need a login
            useRelativeRedirects sendRedirectBody: a redirect has an absolute URL and no body
            mapperContextRootRedirectEnabled mapperDirectoryRedirectEnabled: a folder's path is redirected to end in a slash
            encodedSolidusHandling encodedReverseSolidusHandling: the app's setting encodedSlash decides about %2F
            allowMultipleLeadingForwardSlashInPath dispatchersUseEncodedPaths: paths are always decoded and normalised
            xmlValidation xmlNamespaceAware tldValidation tldNamespaceAware logEffectiveWebXml: wabi check validates web.xml
            xmlBlockExternal: external entities are never read
            validateClientProvidedNewSessionId: a new session always gets a new id
            fireRequestListenersOnForwards: request listeners hear of each request once
            resourceOnlyServlets: a welcome file that is a JSP page must exist
            swallowAbortedUploads: Wabi reads the rest of a refused upload for a bounded time
            createUploadTargets: create the folder that the multipart configuration names
            containerSciFilter parallelAnnotationScanning addWebinfClassesResources: Wabi adds nothing to web.xml by scanning
            cachingAllowed cacheMaxSize cacheObjectMaxSize cacheTTL: app.fileCacheBytes sizes the cache of static files
            aliases: link the files into an exploded app that has allowLinking=true
            debug: log.debug chooses the loggers that say more
            clearReferencesHttpClientKeepAliveThread clearReferencesObjectStreamClassCaches clearReferencesRmiTargets \
            clearReferencesStopThreads clearReferencesStopTimerThreads clearReferencesThreadLocals \
            renewThreadsWhenStoppingContext skipMemoryLeakChecksOnJvmShutdown: Wabi cleans up after each app, and \
            web:leaks names what is left
            backgroundProcessorDelay notFoundClassResourceCacheSize useBloomFilterForArchives: it tunes Tomcat itself
            """);

    private Counterparts() {}

    /** Each line has names, a colon and what holds for them. */
    private static Map<String, String> table(String lines) {
        Map<String, String> table = new HashMap<>();
        lines.lines().forEach(line -> {
            int colon = line.indexOf(": ");
            for (String name : line.substring(0, colon).split(" ", -1)) {
                table.put(name, line.substring(colon + 2));
            }
        });
        return Map.copyOf(table);
    }
}
