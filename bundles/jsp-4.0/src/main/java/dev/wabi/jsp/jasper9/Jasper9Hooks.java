package dev.wabi.jsp.jasper9;

import java.io.File;
import java.io.StringReader;
import javax.el.ExpressionFactory;
import org.apache.el.ExpressionFactoryImpl;
import org.apache.tomcat.util.digester.Digester;
import org.xml.sax.EntityResolver;
import org.xml.sax.InputSource;

/** What the patched Jasper 9 calls in place of its own code. */
public final class Jasper9Hooks {
    private static final ExpressionFactory EXPRESSIONS = new ExpressionFactoryImpl();

    private Jasper9Hooks() {}

    public static ExpressionFactory expressionFactory() {
        return EXPRESSIONS;
    }

    /** Jasper's resolver needs DTDs that the Servlet API's jar lacks, and fails on any other that a TLD names. */
    public static void readEntitiesAsEmpty(Digester digester, EntityResolver ofJasper) {
        digester.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
    }

    /** Jasper dates its output like the page, and fails if that has no date. Stamps need none. */
    public static boolean keepDate(File output, long dateOfPage) {
        return true;
    }
}
