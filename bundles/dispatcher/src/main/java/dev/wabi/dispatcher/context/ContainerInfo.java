package dev.wabi.dispatcher.context;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.http.Header;
import org.osgi.framework.FrameworkUtil;

/** What Wabi says of itself. */
public final class ContainerInfo {
    /** The version of the Servlet API that the framework exports. */
    private static final String API_VERSION = ApiLevel.running().option();

    public static final Header POWERED_BY = new Header("X-Powered-By", "Servlet/" + API_VERSION);

    static final int MAJOR_VERSION = Integer.parseInt(API_VERSION.substring(0, 1));
    static final int MINOR_VERSION = Integer.parseInt(API_VERSION.substring(2));
    static final String SERVER_INFO =
            "Wabi/" + FrameworkUtil.getBundle(ContainerInfo.class).getVersion();

    private ContainerInfo() {}
}
