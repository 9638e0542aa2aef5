package dev.wabi.jsp.jasper6;

import dev.wabi.api.extension.Injector;
import java.lang.reflect.InvocationTargetException;
import javax.servlet.ServletException;
import org.apache.AnnotationProcessor;

/** Gives tag handlers their resources and life-cycle callbacks (JSP.7.1.11). */
record TagAnnotations(Injector injector) implements AnnotationProcessor {
    @Override
    public void processAnnotations(Object tag) {
        // The injector does this together with the callback, which Jasper asks for next.
    }

    @Override
    public void postConstruct(Object tag) throws InvocationTargetException {
        try {
            injector.inject(tag);
        } catch (ServletException e) {
            throw new InvocationTargetException(e);
        }
    }

    @Override
    public void preDestroy(Object tag) {
        injector.release(tag);
    }
}
