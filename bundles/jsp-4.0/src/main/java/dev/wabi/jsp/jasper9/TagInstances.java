package dev.wabi.jsp.jasper9;

import dev.wabi.api.extension.Injector;
import java.lang.reflect.InvocationTargetException;
import javax.servlet.ServletException;
import org.apache.tomcat.InstanceManager;

/**
 * Gives tag handlers their resources and life-cycle callbacks (JSP.7.1.11). MyFaces and others that know Tomcat make
 * their beans with it too.
 */
record TagInstances(Injector injector, ClassLoader app) implements InstanceManager {
    @Override
    public Object newInstance(Class<?> type)
            throws IllegalAccessException, InvocationTargetException, InstantiationException, NoSuchMethodException {
        Object instance = type.getConstructor().newInstance();
        newInstance(instance);
        return instance;
    }

    @Override
    public Object newInstance(String className)
            throws IllegalAccessException, InvocationTargetException, InstantiationException, ClassNotFoundException,
                    NoSuchMethodException {
        return newInstance(className, app);
    }

    @Override
    public Object newInstance(String className, ClassLoader loader)
            throws IllegalAccessException, InvocationTargetException, InstantiationException, ClassNotFoundException,
                    NoSuchMethodException {
        return newInstance(loader.loadClass(className));
    }

    @Override
    public void newInstance(Object instance) throws InvocationTargetException {
        try {
            injector.inject(instance);
        } catch (ServletException e) {
            throw new InvocationTargetException(e, e.getMessage());
        }
    }

    @Override
    public void destroyInstance(Object instance) {
        injector.release(instance);
    }
}
