package dev.wabi.naming.tree;

import java.util.Iterator;
import java.util.List;
import javax.naming.NamingEnumeration;

/** A finished list as JNDI wants it. */
final class ListEnumeration<T> implements NamingEnumeration<T> {
    private final Iterator<T> items;

    ListEnumeration(List<T> items) {
        this.items = items.iterator();
    }

    @Override
    public T next() {
        return items.next();
    }

    @Override
    public boolean hasMore() {
        return items.hasNext();
    }

    @Override
    public T nextElement() {
        return next();
    }

    @Override
    public boolean hasMoreElements() {
        return hasMore();
    }

    @Override
    public void close() {}
}
