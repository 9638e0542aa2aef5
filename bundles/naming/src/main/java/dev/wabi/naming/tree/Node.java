package dev.wabi.naming.tree;

import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;

/** What a name is bound to. */
public sealed interface Node {
    /** A subcontext. */
    record Folder(ConcurrentMap<String, Node> children, boolean writable) implements Node {
        public Folder(boolean writable) {
            this(new ConcurrentSkipListMap<>(), writable);
        }
    }

    /** An object, which is fetched at each lookup. */
    record Leaf(String className, Source source) implements Node {
        public static Leaf of(@Nullable Object value) {
            return new Leaf((value == null ? Object.class : value.getClass()).getName(), () -> value);
        }
    }

    /** Fetches a leaf's object. */
    interface Source {
        @Nullable
        Object get() throws NamingException;
    }
}
