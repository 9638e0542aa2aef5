package dev.wabi.dispatcher.context;

import dev.wabi.api.http.Header;
import java.util.Arrays;
import javax.servlet.ServletContext;
import org.osgi.framework.FrameworkUtil;

/** What Wabi says of itself. */
public final class ContainerInfo {
    /** The minor version of the Servlet API that the framework exports. */
    public static final int MINOR_VERSION = Arrays.stream(ServletContext.class.getMethods())
                    .anyMatch(method -> method.getName().equals("getContextPath"))
            ? 5
            : 4;

    public static final Header POWERED_BY = new Header("X-Powered-By", "Servlet/2." + MINOR_VERSION);

    static final String SERVER_INFO =
            "Wabi/" + FrameworkUtil.getBundle(ContainerInfo.class).getVersion();

    private ContainerInfo() {}
}
