package dev.wabi.naming.tree;

import dev.wabi.naming.tree.Node.Folder;
import dev.wabi.naming.tree.Node.Leaf;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.naming.Binding;
import javax.naming.CompositeName;
import javax.naming.Context;
import javax.naming.ContextNotEmptyException;
import javax.naming.InitialContext;
import javax.naming.LinkRef;
import javax.naming.Name;
import javax.naming.NameAlreadyBoundException;
import javax.naming.NameClassPair;
import javax.naming.NamingEnumeration;
import javax.naming.NamingException;
import javax.naming.Reference;
import javax.naming.spi.NamingManager;
import org.jspecify.annotations.Nullable;

/** One folder of an app's name space. */
@SuppressWarnings("BanJNDI") // It follows only the links and references that the app itself has bound.
public final class TreeContext extends CompositeContext {
    private static final String SCHEME = "java:";

    private final Folder javaRoot;
    private final Folder folder;
    private final String fullName;

    private TreeContext(Folder javaRoot, Folder folder, String fullName) {
        this.javaRoot = javaRoot;
        this.folder = folder;
        this.fullName = fullName;
    }

    /** An app's initial context. As on Tomcat, names outside {@code java:} are the app's own to bind. */
    public static Context initial(Folder environment) {
        Folder comp = new Folder(false);
        comp.children().put("env", environment);
        Folder javaRoot = new Folder(false);
        javaRoot.children().put("comp", comp);
        return new TreeContext(javaRoot, new Folder(true), "");
    }

    @Override
    public @Nullable Object lookup(Name name) throws NamingException {
        Object value = lookupLink(name);
        if (value instanceof LinkRef link) {
            String target = link.getLinkName();
            return target.startsWith("./") ? lookup(target.substring(2)) : new InitialContext().lookup(target);
        }
        try {
            return value instanceof Reference
                    ? NamingManager.getObjectInstance(value, name, this, getEnvironment())
                    : value;
        } catch (Exception cause) {
            NamingException failure = new NamingException("The factory of " + name + " failed");
            failure.setRootCause(cause);
            throw failure;
        }
    }

    @Override
    public @Nullable Object lookupLink(Name name) throws NamingException {
        NamePath path = pathOf(name);
        return path.node() instanceof Leaf leaf
                ? leaf.source().get()
                : new TreeContext(javaRoot, path.folder(), path.fullName());
    }

    @Override
    public void bind(Name name, @Nullable Object value) throws NamingException {
        add(pathOf(name), Leaf.of(value));
    }

    @Override
    public void rebind(Name name, @Nullable Object value) throws NamingException {
        NamePath path = pathOf(name);
        path.writableSiblings().put(path.last(), Leaf.of(value));
    }

    @Override
    public void unbind(Name name) throws NamingException {
        NamePath path = pathOf(name);
        path.writableSiblings().remove(path.last());
    }

    @Override
    public void rename(Name from, Name to) throws NamingException {
        NamePath old = pathOf(from);
        Map<String, Node> siblings = old.writableSiblings();
        add(pathOf(to), old.node());
        siblings.remove(old.last());
    }

    @Override
    public Context createSubcontext(Name name) throws NamingException {
        NamePath path = pathOf(name);
        Folder created = new Folder(true);
        add(path, created);
        return new TreeContext(javaRoot, created, path.fullName());
    }

    @Override
    public void destroySubcontext(Name name) throws NamingException {
        NamePath path = pathOf(name);
        Map<String, Node> siblings = path.writableSiblings();
        if (siblings.containsKey(path.last()) && !path.folder().children().isEmpty()) {
            throw new ContextNotEmptyException(path.fullName() + " is not empty");
        }
        siblings.remove(path.last());
    }

    @Override
    public NamingEnumeration<NameClassPair> list(Name name) throws NamingException {
        List<NameClassPair> pairs = new ArrayList<>();
        pathOf(name).folder().children().forEach((key, node) -> pairs.add(new NameClassPair(key, className(node))));
        return new ListEnumeration<>(pairs);
    }

    @Override
    public NamingEnumeration<Binding> listBindings(Name name) throws NamingException {
        List<Binding> bindings = new ArrayList<>();
        for (Map.Entry<String, Node> child : pathOf(name).folder().children().entrySet()) {
            Name childName = new CompositeName();
            for (String step : Collections.list(name.getAll())) {
                childName.add(step);
            }
            bindings.add(
                    new Binding(child.getKey(), className(child.getValue()), orNull(childName.add(child.getKey()))));
        }
        return new ListEnumeration<>(bindings);
    }

    @Override
    public String getNameInNamespace() {
        return fullName;
    }

    /** One resource that is missing must not hide the others from a listing. */
    private @Nullable Object orNull(Name name) {
        try {
            return lookup(name);
        } catch (NamingException missing) {
            return null;
        }
    }

    private NamePath pathOf(Name name) {
        List<String> steps = Collections.list(name.getAll());
        boolean absolute = !steps.isEmpty() && steps.get(0).startsWith(SCHEME);
        if (absolute) {
            steps.set(0, steps.get(0).substring(SCHEME.length()));
        }
        steps.removeIf(String::isEmpty);
        return absolute ? new NamePath(javaRoot, SCHEME, steps) : new NamePath(folder, fullName, steps);
    }

    private static void add(NamePath path, Node node) throws NamingException {
        if (path.writableSiblings().putIfAbsent(path.last(), node) != null) {
            throw new NameAlreadyBoundException(path.fullName() + " is already bound");
        }
    }

    private static String className(Node node) {
        return node instanceof Leaf leaf ? leaf.className() : Context.class.getName();
    }
}
