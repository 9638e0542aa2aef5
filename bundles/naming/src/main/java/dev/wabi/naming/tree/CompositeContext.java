package dev.wabi.naming.tree;

import java.util.Hashtable;
import javax.naming.Binding;
import javax.naming.CompositeName;
import javax.naming.Context;
import javax.naming.Name;
import javax.naming.NameClassPair;
import javax.naming.NameParser;
import javax.naming.NamingEnumeration;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;

/** The half of a Context that is the same for all: names as strings, and the environment. */
@SuppressWarnings("BanJNDI") // It calls only itself.
abstract class CompositeContext implements Context {
    private static final NameParser PARSER = CompositeName::new;

    private final Hashtable<String, Object> environment = new Hashtable<>();

    @Override
    public @Nullable Object lookup(String name) throws NamingException {
        return lookup(PARSER.parse(name));
    }

    @Override
    public @Nullable Object lookupLink(String name) throws NamingException {
        return lookupLink(PARSER.parse(name));
    }

    @Override
    public void bind(String name, @Nullable Object value) throws NamingException {
        bind(PARSER.parse(name), value);
    }

    @Override
    public void rebind(String name, @Nullable Object value) throws NamingException {
        rebind(PARSER.parse(name), value);
    }

    @Override
    public void unbind(String name) throws NamingException {
        unbind(PARSER.parse(name));
    }

    @Override
    public void rename(String from, String to) throws NamingException {
        rename(PARSER.parse(from), PARSER.parse(to));
    }

    @Override
    public NamingEnumeration<NameClassPair> list(String name) throws NamingException {
        return list(PARSER.parse(name));
    }

    @Override
    public NamingEnumeration<Binding> listBindings(String name) throws NamingException {
        return listBindings(PARSER.parse(name));
    }

    @Override
    public Context createSubcontext(String name) throws NamingException {
        return createSubcontext(PARSER.parse(name));
    }

    @Override
    public void destroySubcontext(String name) throws NamingException {
        destroySubcontext(PARSER.parse(name));
    }

    @Override
    public NameParser getNameParser(String name) {
        return PARSER;
    }

    @Override
    public NameParser getNameParser(Name name) {
        return PARSER;
    }

    @Override
    public Name composeName(Name name, Name prefix) throws NamingException {
        return ((Name) prefix.clone()).addAll(name);
    }

    @Override
    public String composeName(String name, String prefix) throws NamingException {
        return composeName(PARSER.parse(name), PARSER.parse(prefix)).toString();
    }

    @Override
    public @Nullable Object addToEnvironment(String key, Object value) {
        return environment.put(key, value);
    }

    @Override
    public @Nullable Object removeFromEnvironment(String key) {
        return environment.remove(key);
    }

    @Override
    public Hashtable<?, ?> getEnvironment() {
        return new Hashtable<>(environment);
    }

    @Override
    public void close() {}
}
